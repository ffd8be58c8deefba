import { isTrailer } from '../../../model/message.ts';
import { readsAsCommand } from './commands.ts';
import { parseIssueLine } from './issue-line.ts';

export type LineKind =
  | 'subject'
  | 'blank'
  /** Sentences, in a paragraph or a list item. */
  | 'prose'
  /** Set apart by its author: indented, fenced, quoted, a table or a script. */
  | 'verbatim'
  /** Not set apart, but it reads like a command, code or a program's output. */
  | 'output'
  | 'fence'
  | 'issue'
  | 'trailer';

/** Whether a line is one of the trailers that the project names in its settings. */
export type IsStated = (text: string, afterProse: boolean) => boolean;

const KNOWN_TRAILER =
  /^(?:Change-Id|[A-Z][a-z]+(?:-[a-z]+)?-by|Reviewed-on|Cq-Include-Trybots|GitHub-(?:Last-Rev|Pull-Request)):[ \t]*\S/i;
const FENCE = /^ {0,3}(?:`{3,}[^`]*|~{3,}[\w ]{0,20})$/;
const SCRIPT_START = /^\[git-generate\]$/;
const TABLE =
  /^\|| \| .* \| |[\u2500-\u257f±]|\S(?: {3,}|\t)\S|\b(?:ns|B|allocs|sec|time)\/op\b.*\d|\(p=\d|^[-=+_*]{3,}$/;
const QUOTE_OR_FOOTNOTE = /^(?:>|\[\w+\]:? +\S+$)/;
const OUTPUT = [
  /^(?:[$%#] |\/\/|\(cd |\.\/|--- |\+\+\+ |=== |@@ |(?:ok|FAIL|PASS)(?:\s\s|$)|goroutine \d+ \[)/,
  /^(?:panic|fatal(?: error)?|error|warning|goos|goarch|pkg|cpu): /,
  /^(?:[A-Z_]+=\S* )*(?:go (?:test|run|build|get|vet|mod|install|generate|tool) |git \w+ -|(?:gofmt|sed|grep|curl) -)/,
  /^\S+\.\w+(?::\d+)+: |^(?:\S+ )?\d{4}[/-]\d\d[/-]\d\d[ T]\d\d:|^(?:func|type|var|const) \S.*[({=]/,
  / := | && |[{}]$|\);$/,
];

/** The indentation and marker that open a list item. */
export function listMarkerOf(text: string): string | undefined {
  return /^ {0,3}(?:[-*+•]|\d{1,2}[.)]|\(\d{1,2}\)) {1,3}(?=\S)/.exec(text)?.[0];
}

export function isKnownTrailer(text: string): boolean {
  return KNOWN_TRAILER.test(text);
}

export function isFence(text: string): boolean {
  return FENCE.test(text);
}

/** What an unindented line is, as far as the line alone shows. Its start is evidence enough. */
export function kindOfText(text: string): LineKind {
  const start = text.slice(0, 300).trimEnd();
  if (isKnownTrailer(start)) return 'trailer';
  if (QUOTE_OR_FOOTNOTE.test(start) || TABLE.test(start.replace(/([.?!]) {3}(?=[A-Z])/g, '$1 '))) return 'verbatim';
  const bare = start.replace(/`[^`]+`|"[^"]+"/g, 'quoted');
  return (OUTPUT.some((shape) => shape.test(bare)) || readsAsCommand(bare)) && !readsAsSentence(bare)
    ? 'output'
    : 'prose';
}

/** Code named in passing does not make a sentence code. */
function readsAsSentence(text: string): boolean {
  return /^[A-Z][a-z]* [a-z]+ /.test(text) && (text.match(/ [a-z]{2,}(?=[ ,.])/g)?.length ?? 0) > 5;
}

/** Where the closing block of trailers starts, or the number of lines if there is none. */
export function footerStartOf(lines: string[], isStated: IsStated): number {
  const end = lines.findLastIndex((line) => line.trim() !== '') + 1;
  const start = lines.slice(0, end).findLastIndex((line) => line.trim() === '') + 1;
  const block = lines.slice(start, end);
  // "Note: ..." opens a sentence more often than a trailer.
  const isTerse = (line: string): boolean => isTrailer(line) && (/^\w+-/.test(line) || line.split(' ').length < 8);
  const isKnown = (line: string, at: number): boolean => isKnownTrailer(line) || isStated(line, at > 0);
  return start > 0 && (block.some(isKnown) || block.every(isTerse)) ? start : lines.length;
}

function continuesFooter(text: string, previous: LineKind | undefined): boolean {
  if (isTrailer(text) || /^(?:[A-Z_]+=|\(cherry picked from )/.test(text)) return true;
  return previous === 'trailer' && /^\s/.test(text);
}

/** Whether the line finishes a sentence that the one above began, as a wrapped "for #123." does. */
function continuesSentence(text: string, above: string): boolean {
  return /^ *[a-z]/.test(text) && /[\w,]$/.test(above.trimEnd());
}

/** What a line of the body is, where neither a fence nor a script holds it. */
function kindInText(text: string, above: string, inList: boolean): LineKind {
  if (above.endsWith(' \\') && /^\S/.test(text) && !isKnownTrailer(text)) return 'output';
  const marker = listMarkerOf(text);
  if (!marker && !/^\s/.test(text)) return kindOfText(text);
  const isItem = marker !== undefined || (inList && /^ {1,6}\S/.test(text));
  return isItem && kindOfText(text.slice(marker?.length).trimStart()) === 'prose' ? 'prose' : 'verbatim';
}

/** The kinds of the lines that are fences or lie between them. A fence that is never closed ends with its paragraph. */
function fencedKinds(lines: string[], subjectAt: number, footerStart: number): (LineKind | undefined)[] {
  const lastFence = lines.slice(0, footerStart).findLastIndex(isFence);
  let fenced = false;
  return lines.map((text, at) => {
    if (at > subjectAt && at < footerStart && isFence(text)) {
      fenced = !fenced;
      return 'fence';
    }
    if (text.trim() === '' && at > lastFence) fenced = false;
    return fenced ? 'verbatim' : undefined;
  });
}

/** The kind of each line. `subjectAt` is the first that is not blank. */
export function kindsOf(lines: string[], subjectAt: number, footerStart: number, isStated: IsStated): LineKind[] {
  const fenced = fencedKinds(lines, subjectAt, footerStart);
  const kinds: LineKind[] = [];
  let [script, inList] = [false, false];

  const kindAt = (text: string, at: number): LineKind => {
    const [previous, above = ''] = [kinds[at - 1], lines[at - 1]];
    if (text.trim() === '') return 'blank';
    if (isStated(text, previous === 'prose')) return 'trailer';
    if (parseIssueLine(text) && !(previous === 'prose' && continuesSentence(text, above))) return 'issue';
    if (at >= footerStart && continuesFooter(text, previous)) return 'trailer';
    script ||= SCRIPT_START.test(text);
    return script && !isKnownTrailer(text) ? 'verbatim' : kindInText(text, above, inList);
  };

  lines.forEach((text, at) => {
    const kind = at === subjectAt ? 'subject' : (fenced[at] ?? kindAt(text, at));
    inList = kind === 'prose' && (inList || listMarkerOf(text) !== undefined);
    kinds.push(kind);
  });
  return kinds;
}
