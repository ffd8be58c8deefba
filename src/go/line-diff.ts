import { diffArrays } from 'diff';
import { lineRange } from './lines.ts';

/** The time that a diff takes grows with the square of this. */
const MOST_EDITS = 2000;

export interface Difference {
  /** In the original. */
  line: number;
  /** The same line as formatted, where gofmt changed only its spacing. */
  wanted?: string;
}

/** The lines of `text` that formatting changes. Lines are paired by what they hold besides white space. */
export function differingLines(text: string, formatted: string): Difference[] {
  const [ours, theirs] = [text.split('\n'), formatted.split('\n')];
  const bare = (lines: string[]): string[] => lines.map((line) => line.replace(/\s+/g, ''));
  const runs = diffArrays(bare(ours), bare(theirs), { maxEditLength: MOST_EDITS });
  if (!runs) return [{ line: ours.findIndex((line, at) => line !== theirs[at]) + 1 }];
  const differences: Difference[] = [];
  let [at, to] = [0, 0];
  for (const { added, removed, count } of runs) {
    const lines = added ? [] : lineRange(at + 1, at + count);
    const paired = lines.map((line, step) => ({ line, wanted: removed ? undefined : theirs[to + step] }));
    for (const one of paired.filter(({ line, wanted }) => wanted !== ours[line - 1])) differences.push(one);
    if (added && differences.at(-1)?.line !== at) differences.push({ line: at + 1 });
    at += lines.length;
    to += removed ? 0 : count;
  }
  const last = Math.max(1, ours.length - (text.endsWith('\n') ? 1 : 0));
  return differences.map((one) => ({ ...one, line: Math.min(one.line, last) }));
}
