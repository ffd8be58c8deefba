/** Whether a commit with `edits` may be the one with `earlier`, made anew: it has half of those lines, or more. */
export function repeatsEdits(edits: string[] = [], earlier: string[] = []): boolean {
  const now = new Set(edits);
  // Any two edits may share a closing brace.
  const telling = earlier.filter((line) => !/ [-+]\W*$/.test(line));
  return telling.length > 0 && telling.filter((line) => now.has(line)).length * 2 >= telling.length;
}
