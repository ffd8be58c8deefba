// Which commit of a stack an edit belongs to, and where its lines are in each commit from there up.
import type { Hunk } from './line-map.ts';

/** Lines that take the place of others. `start` counts from 0. */
export interface Splice {
  start: number;
  count: number;
  lines: string[];
}

export interface HunkPlacement {
  /** How far below the top its commit is, counted in the commits that touch the file. */
  depth: number;
  /** The edit in each of those commits, from the top down to its own. */
  splices: Splice[];
}

/** Where a line was before a commit; undefined if the commit wrote it. */
function lineBefore(hunks: Hunk[], line: number): number | undefined {
  let before = line;
  for (const { oldCount, newStart, newCount } of hunks) {
    if (line >= newStart && line < newStart + newCount) return undefined;
    if (line > newStart) before += oldCount - newCount;
  }
  return before;
}

/** The line's number in each commit, from the top down, as far as the one that wrote it. */
function trace(history: Hunk[][], line: number): { numbers: number[]; isPending: boolean } {
  const numbers = [line];
  for (const hunks of history) {
    const before = lineBefore(hunks, numbers.at(-1) ?? line);
    if (before === undefined) return { numbers, isPending: true };
    numbers.push(before);
  }
  return { numbers, isPending: false };
}

/** The lines that decide: those that the edit replaces or, where it only adds, those on either side. */
function decidingLines({ oldStart, oldCount }: Hunk, length: number): number[] {
  if (oldCount === 0) return [oldStart, oldStart + 1].filter((line) => line >= 1 && line <= length);
  return Array.from({ length: oldCount }, (_, at) => oldStart + at);
}

/**
 * Places one hunk of a file of `length` lines. `history` has the hunks of each pending commit that touches the file,
 * newest first. Lines that no pending commit wrote go to the commit at depth `fallback`, if one is given.
 */
export function placeHunk(
  history: Hunk[][],
  length: number,
  hunk: Hunk,
  lines: string[],
  fallback?: number,
): HunkPlacement | 'untouched' | 'shared' {
  const traces = decidingLines(hunk, length).map((line) => trace(history, line));
  const pending = traces.filter(({ isPending }) => isPending);
  const [depth = fallback, another] = new Set(pending.map(({ numbers }) => numbers.length - 1));
  const anchor = (pending[0] ?? traces[0])?.numbers;
  if (depth === undefined || !anchor) return 'untouched';
  if (another !== undefined) return 'shared';
  const [top = 0] = anchor;
  const shifts = anchor.slice(0, depth + 1).map((line) => line - top);
  // Where a later commit has deleted lines from among them, they are not one run further down.
  const isOneRun = traces.every(({ numbers }) =>
    shifts.every((shift, at) => numbers[at] === (numbers[0] ?? 0) + shift),
  );
  if (hunk.oldCount > 0 && !isOneRun) return 'shared';
  const start = hunk.oldCount === 0 ? hunk.oldStart : hunk.oldStart - 1;
  return { depth, splices: shifts.map((shift) => ({ start: start + shift, count: hunk.oldCount, lines })) };
}

/** With their line ends, and a character for each byte. */
export function splitLines(content: Buffer): string[] {
  return content.toString('latin1').match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** `splices` are in the file's order. */
export function applySplices(content: Buffer, splices: Splice[]): Buffer {
  const lines = splitLines(content);
  const parts: string[][] = [];
  let next = 0;
  for (const splice of splices) {
    parts.push(lines.slice(next, splice.start), splice.lines);
    next = splice.start + splice.count;
  }
  return Buffer.from([...parts, lines.slice(next)].flat().join(''), 'latin1');
}
