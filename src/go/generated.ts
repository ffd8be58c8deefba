const COMMENT = /^[ \t]*(?:\/\/|\/\*|#|\*|--)/;
/** A doc comment that quotes the marker sets it off as a code block. */
const QUOTED = /^\/\/\t/;

/**
 * Whether a comment above the package clause, or near the top of a file that has none, says that a tool wrote it:
 * in the form of https://go.dev/s/generatedcode, or in an older wording, which may take two lines.
 */
export function isGenerated(text: string, clauseStart = 2000): boolean {
  const header = text.slice(text.startsWith('\ufeff') ? 1 : 0, clauseStart).split('\n');
  const lines = header.map((line) => (COMMENT.test(line) && !QUOTED.test(line) ? line : ''));
  const credits = (line = ''): boolean => /generated|created by/i.test(line);
  return lines.some(
    (line, at) => /\bdo not (?:edit|modify)\b/i.test(line) && [at - 1, at, at + 1].some((near) => credits(lines[near])),
  );
}
