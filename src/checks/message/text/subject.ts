/** A subject line, cut up as `[tag] prefix: summary`. */
export interface SubjectLine {
  text: string;
  /** What stands between the brackets of a leading `[branch]`. */
  tag: string | undefined;
  /** Where the text after the tag begins. */
  start: number;
  /** What precedes the first colon, if that could be meant as a prefix at all. */
  prefix: string | undefined;
  summary: string;
  summaryStart: number;
}

const LONGEST_PREFIX = 300;
// Names joined by commas; `feat(x)!` and `Net HTTP` pass too, so that a rule can say what is wrong with them.
const NAME = /^[^\s"'`]+(?: [^\s"'`]+)?$/;

function colonOf(text: string): number {
  const colon = text.slice(0, LONGEST_PREFIX).search(/[:\uff1a]/);
  if (colon < 1 || /^:(?:\/\/|:|=)/.test(text.slice(colon, colon + 3))) return -1;
  const names = text.slice(0, colon).split(',');
  // A space in "use go:build" shows a sentence, unless the colon is followed by one as well.
  const spaced = /\s/.test(text[colon + 1] ?? ' ');
  const isName = (name: string): boolean => NAME.test(name) && (spaced || !name.includes(' '));
  return names.every((name, at) => isName(name.trim()) || (at > 0 && name.trim() === '')) ? colon : -1;
}

export function parseSubject(text: string): SubjectLine {
  const [lead = '', tag] = /^\s*(?:\[([^\]]{1,100})\]\s*)?/.exec(text) ?? [];
  const rest = text.slice(lead.length);
  const colon = colonOf(rest);
  const summary = rest.slice(colon + 1).trimStart();
  return {
    text,
    tag,
    start: lead.length,
    prefix: colon < 0 ? undefined : rest.slice(0, colon).trim(),
    summary: summary.trimEnd(),
    summaryStart: text.length - summary.length,
  };
}
