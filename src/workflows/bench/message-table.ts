import { isTrailer } from '../../model/message.ts';

const SETTING = /^(?:goos|goarch|pkg|cpu): /;
/** The heading of today's benchstat, and of the one before 2023. */
const HEADING = /^│|^name +old /;
const ROW = /^(?:geomean|\[Geo mean\]|[¹²³⁴⁵⁶⁷⁸⁹]+) |\S ± *[\d∞?]|\(p=[\d.]+ n=\d|\(all equal\)/;
const ISSUE_LINE = /^(?:Fixes|Updates|For|Closes|Resolves):? \S*(?:#|\/issues?\/)\d/i;

/** The first and last line of the first benchstat output, whether gcr or a person put it there. */
function findTable(lines: string[]): [first: number, last: number] | undefined {
  const texts = lines.map((line) => line.trim());
  const heading = texts.findIndex((text, at) => at > 0 && HEADING.test(text));
  if (heading < 0) return undefined;
  const extend = (step: number, belongs: (text: string) => boolean): number => {
    let end = heading;
    for (let at = heading + step; at > 0 && at < texts.length; at += step) {
      const text = texts[at] ?? '';
      if (belongs(text)) end = at;
      else if (text !== '') break;
    }
    return end;
  };
  return [
    extend(-1, (text) => SETTING.test(text)),
    extend(1, (text) => [SETTING, HEADING, ROW].some((kind) => kind.test(text))),
  ];
}

/** The first line of the closing paragraphs, which hold issue references and trailers. */
function footerStart(lines: string[]): number {
  let start = lines.length;
  for (let at = lines.length - 1; at > 1; at--) {
    const line = lines[at] ?? '';
    if (line === '' || lines[at - 1] !== '') continue;
    // "Note: ..." opens a paragraph of prose unless that is the last one.
    const isFooter = ISSUE_LINE.test(line) || (start === lines.length && isTrailer(line));
    if (!isFooter && !(start === lines.length && lines.slice(at).some((rest) => /^Change-Id:/i.test(rest)))) break;
    start = at;
  }
  return start;
}

/** The message with this table in place of an earlier one, or else at the end of the description. */
export function withTable(message: string, table: string): string {
  const lines = message.trimEnd().split('\n');
  // Gerrit shows indented text in a fixed font, and does not take "pkg: x" there for a trailer.
  const block = table.split('\n').map((line) => `    ${line}`.trimEnd());
  const earlier = findTable(lines);
  if (earlier) return `${[...lines.slice(0, earlier[0]), ...block, ...lines.slice(earlier[1] + 1)].join('\n')}\n`;
  const footer = footerStart(lines);
  const parts = [lines.slice(0, footer), block, lines.slice(footer)].map((part) => part.join('\n').trimEnd());
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
