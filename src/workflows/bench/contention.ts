import { GcrError } from '../../model/errors.ts';
import type { Progress } from '../../services/project/context.ts';
import { runProcess } from '../../system/process.ts';
import type { Binary } from './binaries.ts';
import { type Checkouts, type Side, withRepositoryPaths } from './checkouts.ts';
import type { BenchOptions } from './plan.ts';
import { runOnce, testFlags } from './runs.ts';

const MOST_LOCKS = 5;

/** Every sample ends in an Unlock. Hiding those frames charges the wait to the code that held the lock. */
const UNLOCKS = String.raw`^(internal/)?sync\.\(\*(RW)?Mutex\)\.|^runtime\.(unlock|deferreturn)|\.deferwrap\d+$`;

/** The scheduler's own locks are noise, unless the runtime is what is being measured. */
const MACHINERY = String.raw`^(runtime|testing)\.`;

export interface ContendedLock {
  /** How long goroutines waited for it, in all. */
  waitedMs: number;
  /** The function and the line that released it. */
  holder: string;
}

export type Contention = Record<Side, ContendedLock[]>;

/** Reads the rows of `pprof -top -unit=ms`: flat, flat%, sum%, cum, cum%, name. */
export function parseTop(report: string): ContendedLock[] {
  return report.split('\n').flatMap((line) => {
    const [flat = '', share = '', , , , ...name] = line.trim().split(/\s+/);
    const waitedMs = Number(flat.replace(/ms$/, ''));
    const holder = name.filter((word) => !/^\((?:partial-)?inline\)$/.test(word)).join(' ');
    return waitedMs > 0 && share.endsWith('%') && holder ? { waitedMs, holder } : [];
  });
}

async function topLocks(checkouts: Checkouts, profiles: string[], hidden: string): Promise<ContendedLock[]> {
  if (profiles.length === 0) return [];
  const { context, go, scratch, env } = checkouts;
  const args = [
    'tool',
    'pprof',
    '-top',
    '-lines',
    '-unit=ms',
    '-sample_index=delay',
    '-symbolize=none',
    `-hide=${hidden}`,
  ];
  const { status, stdout, stderr } = await runProcess(context, go, [...args, ...profiles], { cwd: scratch, env });
  if (status !== 0) throw new GcrError('go tool pprof failed', { why: stderr.trim() });
  return parseTop(withRepositoryPaths(checkouts, stdout.toString())).slice(0, MOST_LOCKS);
}

/** Profiling slows a program down, so it gets runs of its own, which the table does not count. */
export async function profileContention(
  checkouts: Checkouts,
  binaries: Binary[],
  options: BenchOptions,
  progress: Progress,
): Promise<Contention> {
  const profiles: Record<Side, string[]> = { parent: [], change: [] };
  for (const binary of binaries) {
    progress.update(`Profiling locks: ${binary.side} ${binary.folder}`);
    const profile = `${binary.path}.mutex`;
    await runOnce(checkouts, binary, [...testFlags(options), `-test.mutexprofile=${profile}`]);
    profiles[binary.side].push(profile);
  }
  progress.update('Reading the profiles with go tool pprof');
  const hidden = binaries.some(({ folder }) => folder === 'src/runtime') ? UNLOCKS : `${UNLOCKS}|${MACHINERY}`;
  return {
    parent: await topLocks(checkouts, profiles.parent, hidden),
    change: await topLocks(checkouts, profiles.change, hidden),
  };
}
