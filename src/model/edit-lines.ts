/** How much of `earlier` is among `edits`, from 0 to 1. */
export function shareRepeated(edits: string[], earlier: string[]): number {
  const now = new Set(edits);
  // Any two edits may share a closing brace.
  const telling = earlier.filter((line) => !/ [-+]\W*$/.test(line));
  return telling.filter((line) => now.has(line)).length / (telling.length || 1);
}

/** Whether a commit with `edits` may be the one with `earlier`, made anew: it has half of those lines, or more. */
export function repeatsEdits(edits: string[] = [], earlier: string[] = []): boolean {
  return shareRepeated(edits, earlier) >= 0.5;
}
