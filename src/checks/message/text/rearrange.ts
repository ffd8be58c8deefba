import type { TextEdit } from '../../../model/finding.ts';
import type { Line, ParsedMessage } from './parse.ts';

/** Drops the lines for which `drops` holds, and any blank line that only served to set them apart. */
function textWithout(lines: Line[], drops: (line: Line) => boolean): string {
  const kept: Line[] = [];
  let dropped = false;
  for (const line of lines) {
    const doublesGap: boolean = dropped && line.kind === 'blank' && (kept.at(-1)?.kind ?? 'blank') === 'blank';
    dropped = drops(line) || doublesGap;
    if (!dropped) kept.push(line);
  }
  return kept
    .map(({ text }) => text)
    .join('\n')
    .trimEnd();
}

function replaceAll({ text }: ParsedMessage, paragraphs: string[]): TextEdit[] {
  return [{ start: 0, end: text.length, text: `${paragraphs.filter(Boolean).join('\n\n')}\n` }];
}

export function removing(parsed: ParsedMessage, lines: Line[]): TextEdit[] {
  const gone = new Set(lines);
  return replaceAll(parsed, [textWithout(parsed.lines, (line) => gone.has(line))]);
}

/** Closes the message with `issues` as one paragraph, and then the footer's trailers with `trailers` among them. */
export function closingWith(parsed: ParsedMessage, { issues = [], trailers = [] }: Record<string, Line[]>): TextEdit[] {
  const footer = parsed.lines.slice(parsed.footerStart).filter(({ kind }) => kind === 'trailer');
  const moved = new Set([...issues, ...trailers, ...footer]);
  const block = (lines: Line[]): string => lines.map(({ text }) => text).join('\n');
  const present = new Set(footer.map(({ text }) => text));
  const added = trailers.filter(({ text }) => /^\s/.test(text) || (!present.has(text) && present.add(text)));
  return replaceAll(parsed, [
    textWithout(parsed.lines, (line) => moved.has(line)),
    block(issues),
    block([...added, ...footer]),
  ]);
}
