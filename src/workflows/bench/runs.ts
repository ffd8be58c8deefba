import { GcrError } from '../../model/errors.ts';
import { listed, shellQuote } from '../../model/words.ts';
import type { Progress } from '../../services/project/context.ts';
import { runProcess } from '../../system/process.ts';
import type { Binary } from './binaries.ts';
import { type Checkouts, type Side, withRepositoryPaths } from './checkouts.ts';
import type { BenchOptions } from './plan.ts';

const RESULT_LINE = /^Benchmark\S*\s+\d+\s+\S+ \S/m;

export function testFlags({ pattern, cpu, benchtime, benchmem }: BenchOptions): string[] {
  const flags = { run: '^$', bench: pattern, cpu, benchtime, benchmem };
  return Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : `-test.${name}=${value}`));
}

/** Runs a binary's benchmarks once and returns what it printed. */
export async function runOnce(checkouts: Checkouts, binary: Binary, flags: string[]): Promise<string> {
  const { side, folder, path, cwd, env } = binary;
  const { status, stdout, stderr } = await runProcess(checkouts.context, path, flags, {
    cwd,
    env: { ...env, PWD: cwd },
  });
  const output = stdout.toString();
  // With several values for -cpu, a failure may leave the exit status at 0.
  if (status === 0 && !/^(?:\S+\s+)?--- FAIL: /m.test(output)) return output;
  if (stderr.includes('invalid regexp')) {
    throw new GcrError('the pattern is not a regular expression', {
      kind: 'usage',
      why: stderr.trim(),
      next: "Write it as for 'go test -bench'.",
    });
  }
  const said = withRepositoryPaths(checkouts, output + stderr).split('\n');
  throw new GcrError(`a benchmark in ${folder} failed at the ${side}`, {
    why: listed(
      said.filter((line) => line.trim() && !/^(?:goos|goarch|pkg|cpu): /.test(line) && !RESULT_LINE.test(line)),
      20,
    ),
    next: "Mend it, or leave it out with 'gcr bench PATTERN'.",
  });
}

export interface Samples {
  /** In Go's benchmark format. */
  output: Record<Side, string>;
  /** The binaries in which the pattern matched something. */
  binaries: Binary[];
}

function timeLeft(elapsedMs: number, fraction: number): string {
  const seconds = Math.ceil((elapsedMs * (1 - fraction)) / fraction / 1000);
  return seconds < 100 ? `${seconds} s left` : `${Math.round(seconds / 60)} min left`;
}

/** Takes turns, and swaps who goes first, so that heat and other load fall on both sides alike. */
export async function runInterleaved(
  checkouts: Checkouts,
  packages: Binary[][],
  options: BenchOptions,
  progress: Progress,
): Promise<Samples> {
  const { count, pattern } = options;
  const output = { parent: '', change: '' };
  const idle = new Set<Binary>();
  const started = Date.now();
  for (let round = 0; round < count; round++) {
    const turns = packages
      .flatMap((pair) => (round % 2 === 0 ? pair : pair.toReversed()))
      .filter((binary) => !idle.has(binary));
    for (const [turn, binary] of turns.entries()) {
      const fraction = (round + turn / turns.length) / count;
      const estimate = round > 0 ? `, ${timeLeft(Date.now() - started, fraction)}` : '';
      progress.update(`round ${round + 1} of ${count}${estimate}: ${binary.side} ${binary.folder}`, fraction);
      const printed = await runOnce(checkouts, binary, testFlags(options));
      if (RESULT_LINE.test(printed)) output[binary.side] += printed;
      else idle.add(binary);
    }
    if (output.change === '') {
      throw new GcrError(`no benchmark that matches ${shellQuote(pattern)} gave a result`, {
        next: "Run 'go test -list Benchmark' in the package to see their names.",
      });
    }
  }
  return { output, binaries: packages.flat().filter((binary) => !idle.has(binary)) };
}
