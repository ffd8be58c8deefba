import type { ReflogEntry } from '../model/reflog.ts';
import { PLAIN_LOG } from './commits.ts';
import type { Git } from './git.ts';
import type { Repository } from './repository.ts';

async function walkReflogs(git: Git, which: string, most: number): Promise<Map<string, ReflogEntry[]>> {
  const format = ['--date=unix', '--format=%H %gD %gs'];
  const { stdout } = await git.tryRead([...PLAIN_LOG, '--walk-reflogs', `--max-count=${most}`, ...format, which, '--']);
  const logs = new Map<string, ReflogEntry[]>();
  for (const [, hash = '', ref = '', time, message = ''] of String(stdout).matchAll(
    /^(\w+) (\S+)@\{(\d+)\} ?(.*)$/gm,
  )) {
    const log = logs.get(ref) ?? [];
    log.push({ hash, time: Number(time), message });
    logs.set(ref, log);
  }
  return logs;
}

/** Newest first; empty where git keeps no log. */
export async function readReflogEntries(git: Git, ref: string, most = 2000): Promise<ReflogEntry[]> {
  const [entries = []] = (await walkReflogs(git, ref, most)).values();
  const first = entries.at(-1);
  // `git worktree add` writes no message.
  if (ref === 'HEAD' && first?.message === '') first.message = 'checkout: a new work tree';
  return entries;
}

const readings = new WeakMap<Repository['refs'], Map<string, Promise<ReflogEntry[]>>>();

/** The same, read once for each reading of the refs: no entry is added unless one of them moves. */
export function reflogOf({ git, refs }: Repository, ref: string): Promise<readonly ReflogEntry[]> {
  const known = readings.get(refs) ?? new Map<string, Promise<ReflogEntry[]>>();
  const entries = known.get(ref) ?? readReflogEntries(git, ref);
  readings.set(refs, known.set(ref, entries));
  return entries;
}

const branchReadings = new WeakMap<Repository['refs'], Promise<ReflogEntry[][]>>();

/** The log of each local branch, as far as the latest entries of them all reach. It is read once likewise. */
export function branchReflogs({ git, refs }: Repository): Promise<(readonly ReflogEntry[])[]> {
  const logs = branchReadings.get(refs) ?? walkReflogs(git, '--branches', 5000).then((all) => [...all.values()]);
  branchReadings.set(refs, logs);
  return logs;
}

/** What has moved HEAD since a stopped rebase took its last step, newest first, and where that step left it. */
export async function readSinceRebaseStep(git: Git): Promise<{ since: ReflogEntry[]; stoppedAt?: string }> {
  const reflog = await readReflogEntries(git, 'HEAD', 100);
  const at = reflog.findIndex(({ message }) => /^(?:rebase|pull)\b/.test(message));
  return { since: reflog.slice(0, Math.max(at, 0)), stoppedAt: reflog[at]?.hash };
}
