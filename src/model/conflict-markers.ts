/** True when text holds all three lines of a conflict, in order. One alone is ordinary in Markdown or a test. */
export function hasConflictMarkers(text: string): boolean {
  let rest = text;
  for (const marker of [/^<{7} /m, /^={7}\r?$/m, /^>{7} /m]) {
    const at = rest.search(marker);
    if (at < 0) return false;
    rest = rest.slice(at);
  }
  return true;
}
