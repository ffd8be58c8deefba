import { diffArrays } from 'diff';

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
  const last = Math.max(1, ours.length - (text.endsWith('\n') ? 1 : 0));
  const differences = new Map<number, Difference>();
  const mark = (at: number, wanted?: string): void => {
    const line = Math.min(at + 1, last);
    if (!differences.has(line)) differences.set(line, { line, wanted });
  };
  let [at, to] = [0, 0];
  for (const [index, { added, removed, count }] of (runs ?? []).entries()) {
    if (added && !runs?.[index - 1]?.removed) mark(at);
    for (let step = 0; step < count && !added; step++) {
      if (removed) mark(at + step);
      else if (ours[at + step] !== theirs[to + step]) mark(at + step, theirs[to + step]);
    }
    at += added ? 0 : count;
    to += removed ? 0 : count;
  }
  if (!runs) mark(ours.findIndex((line, index) => line !== theirs[index]));
  return [...differences.values()];
}
