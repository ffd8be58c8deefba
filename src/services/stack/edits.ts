// Edits as counted lines. The counts depend on no diff algorithm, file name or position, so a rebase keeps them.
import { readBlobs } from '../../git/blobs.ts';
import { changedBetween } from '../../git/changed-files.ts';
import { type ChangedLines, linesBetween } from '../../git/changed-lines.ts';
import type { Git } from '../../git/git.ts';
import type { Commit, FileChange } from '../../model/commit.ts';

/** The way from one commit or tree to another. */
export interface Delta {
  from: string;
  to: string;
  files: FileChange[];
}

export function deltaOf({ parents, hash, files }: Commit): Delta {
  return { from: parents[0] ?? hash, to: hash, files };
}

export async function deltaBetween(git: Git, from: string, to: string): Promise<Delta> {
  return { from, to, files: await changedBetween(git, from, to) };
}

/** How many times each line is added; negative if it is removed. Blank lines are left out. */
export type LineBalance = Map<string, number>;

function add(counts: Map<string, number>, key: string, amount: number): void {
  const sum = (counts.get(key) ?? 0) + amount;
  if (sum === 0) counts.delete(key);
  else counts.set(key, sum);
}

/** What `files` do, less what `others` do. Where both go between the same blobs, nothing is read. */
export async function countLines(git: Git, files: FileChange[], others: FileChange[] = []): Promise<LineBalance> {
  const blobs = new Map<string, number>();
  for (const [at, { oldBlob, blob }] of [...files, ...others].entries()) {
    const sign = at < files.length ? 1 : -1;
    add(blobs, blob, sign);
    add(blobs, oldBlob, -sign);
  }
  const contents = await readBlobs(git, [...blobs.keys()]);
  const counts: LineBalance = new Map();
  for (const [at, times] of [...blobs.values()].entries()) {
    for (const line of contents[at]?.toString('latin1').split(/\r?\n/) ?? []) if (line.trim()) add(counts, line, times);
  }
  return counts;
}

export function changes({ added, removed }: ChangedLines, [line, count]: [string, number]): boolean {
  return (count > 0 ? added : removed).has(line);
}

export function agrees(counts: LineBalance, [line, count]: [string, number]): boolean {
  return (counts.get(line) ?? 0) * count > 0;
}

export interface Mismatch {
  /** Edits that should be there and are not. */
  lost: LineBalance;
  /** Edits that are there unasked. */
  stray: LineBalance;
}

/** Sorts a surplus of the `expected` edits over the actual ones. What the new `base` has done already is not lost. */
export async function explainSurplus(
  git: Git,
  surplus: LineBalance,
  expected: Delta[],
  base: string,
): Promise<Mismatch> {
  const mismatch: Mismatch = { lost: new Map(), stray: new Map() };
  if (surplus.size === 0) return mismatch;
  const sides = await Promise.all(
    expected.map(async ({ from, to }) => ({
      own: await linesBetween(git, from, to),
      below: await linesBetween(git, from, base),
    })),
  );
  for (const entry of surplus) {
    const makers = sides.filter(({ own }) => changes(own, entry));
    if (makers.length === 0) mismatch.stray.set(entry[0], -entry[1]);
    else if (makers.length === 1 && !makers.some(({ below }) => changes(below, entry))) mismatch.lost.set(...entry);
  }
  return mismatch;
}

const SHOWN_LINES = 3;
const SHOWN_LENGTH = 70;

/** A few of the lines, indented and as in a patch. */
export function showLines(counts: Iterable<[string, number]>): string {
  const shown = [...counts].sort(([, a], [, b]) => b - a).slice(0, SHOWN_LINES);
  const readable = (line: string): string =>
    line.includes('\0') ? '(binary data)' : Buffer.from(line, 'latin1').toString().trim().slice(0, SHOWN_LENGTH);
  return shown.map(([line, count]) => `  ${count > 0 ? '+' : '-'} ${readable(line)}`).join('\n');
}
