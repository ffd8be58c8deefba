import { styledWidth } from './style.ts';

/** Folds prose at spaces, indenting every line. Indented lines, long words and 'quoted commands' stay whole. */
export function wrap(text: string, width: number, indent = ''): string {
  return text
    .split('\n')
    .flatMap((line) => (/^\s/.test(line) ? [line] : foldLine(line, width - indent.length)))
    .map((line) => (line ? indent + line : line))
    .join('\n');
}

function foldLine(line: string, width: number): string[] {
  if (styledWidth(line) <= width) return [line];
  const lines: string[] = [];
  let current = '';
  for (const [word] of line.matchAll(/(?:'(?:gcr|git|go) [^']{1,200}'|\S)\S*/g)) {
    if (current && styledWidth(current) + 1 + styledWidth(word) > width) {
      lines.push(current);
      current = word;
    } else current = current ? `${current} ${word}` : word;
  }
  return [...lines, current];
}
