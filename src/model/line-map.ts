/** One hunk of a diff without context. With a count of 0, the start is the line before the gap. */
export interface Hunk {
  oldStart: number;
  oldCount: number;
  newStart: number;
  newCount: number;
}

export interface MappedLines {
  /** Where `first` is now, or where its replacement begins. */
  line: number;
  /** Some line of the range was changed or removed, or another was put inside it. */
  changed: boolean;
}

/** Follows the lines `first` to `last` through a diff. */
export function mapLines(hunks: Hunk[], first: number, last: number): MappedLines {
  let line = first;
  let changed = false;
  for (const { oldStart, oldCount, newStart, newCount } of hunks) {
    const oldEnd = oldCount === 0 ? oldStart : oldStart + oldCount - 1;
    if (oldEnd < first) line += newCount - oldCount;
    else if (oldCount === 0 ? oldStart < last : oldStart <= last) {
      changed = true;
      if (oldCount > 0 && oldStart <= first) line = newStart + Math.max(0, Math.min(first - oldStart, newCount - 1));
    }
  }
  return { line: Math.max(line, 1), changed };
}
