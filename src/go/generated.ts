/** The marker of https://go.dev/s/generatedcode, and the older wordings that tools still write. */
function isMarker(line: string): boolean {
  if (!/^[ \t]*(?:\/\/|\/\*|#|\*|--)/.test(line)) return false;
  return /generated|created by/i.test(line) && /\bdo not (?:edit|modify)\b/i.test(line);
}

/** Whether a comment above the package clause, or near the top of a file that has none, says that a tool wrote it. */
export function isGenerated(text: string, clauseStart = 2000): boolean {
  const header = text.slice(text.startsWith('\ufeff') ? 1 : 0, clauseStart);
  return header.split('\n').some(isMarker);
}
