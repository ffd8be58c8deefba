import { isTrailer } from '../../../model/message.ts';
import { widthOf } from '../../../model/width.ts';
import { readsAsCommand } from './commands.ts';
import { parseIssueLine } from './issue-line.ts';
import { isFence, kindOfText, listMarkerOf } from './line-kinds.ts';
import { type Line, runsOf } from './parse.ts';
import { startsWithVerb } from './verbs.ts';

/** A line that stops short of this, or of a narrower project's width, was broken on purpose. */
const FULL_LINE = 50;

// Chinese and Japanese have no spaces, and break between any two characters, though not before punctuation.
const IDEOGRAPH = '\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}';
const BREAKS = new RegExp(`( +)|(?<=[${IDEOGRAPH}，。、])(?=[${IDEOGRAPH}])`, 'u');
const ENDS_IN_IDEOGRAPH = new RegExp(`[${IDEOGRAPH}，。、]$`, 'u');

function flowsInto(above: Line, { text }: Line, width: number): boolean {
  const ended = /[.:!?。]$/.test(above.text.trimEnd()) || widthOf(above.text) < Math.min(FULL_LINE, width);
  const opens = listMarkerOf(text) || isTrailer(text) || (/^[A-Z]/.test(text) && startsWithVerb(text));
  return !ended && !opens && !/^\s*https?:\/\/\S+$/.test(text);
}

/** The prose, in runs of lines whose breaks mean nothing. */
export function passagesOf(body: Line[], width: number): Line[][] {
  return runsOf(
    body.filter(({ kind }) => kind === 'prose'),
    (above, line) => flowsInto(above, line, width),
  );
}

/** Whether a line that began so would be taken for a comment, a list item, a trailer or the like. */
function changesMeaning(start: string): boolean {
  if (/^[#;>|]/.test(start) || listMarkerOf(start) || isFence(start) || parseIssueLine(start)) return true;
  // Two words are too few to tell a command from a sentence that names a flag or a path.
  const opening = start.split(' ', 2).join(' ');
  return /^[A-Z][\w-]*: /.test(start) || (kindOfText(opening) !== 'prose' && !readsAsCommand(opening));
}

interface Word {
  gap: string;
  text: string;
}

function wordsOf(text: string): Word[] {
  const pieces = text.split(BREAKS);
  const words: Word[] = [];
  for (let at = 0; at < pieces.length; at += 2) words.push({ gap: pieces[at - 1] ?? '', text: pieces[at] ?? '' });
  return words;
}

function spell(words: Word[]): string {
  return words.map(({ gap, text }, at) => (at > 0 ? gap : '') + text).join('');
}

/** Where the line that starts at `from` ends: the last harmless break that fits, or else the first that does not. */
function lineEnd(words: Word[], from: number, room: number): number {
  let [fits, width] = [from, 0];
  for (; fits < words.length; fits++) {
    const { gap, text } = words[fits] as Word;
    width += (fits > from ? gap.length : 0) + widthOf(text);
    if (width > room && fits > from) break;
  }
  const isSafe = (at: number): boolean => at >= words.length || !changesMeaning(spell(words.slice(at, at + 4)));
  for (let at = fits; at > from; at--) if (isSafe(at)) return at;
  while (!isSafe(fits)) fits++;
  return fits;
}

/** Fills a passage's lines anew. A list item keeps its marker and gets a hanging indent. */
export function rewrap(lines: string[], width: number): string {
  const first = lines[0] ?? '';
  const lead = listMarkerOf(first) ?? /^ */.exec(first)?.[0] ?? '';
  const parts = lines.map((line, at) => (at === 0 ? line.slice(lead.length) : line).trim());
  const joined = parts.map((part) => (ENDS_IN_IDEOGRAPH.test(part.slice(-2)) ? part : `${part} `)).join('');
  const words = wordsOf(joined.trimEnd());
  const filled: string[] = [];
  for (let from = 0; from < words.length; ) {
    const to = lineEnd(words, from, width - lead.length);
    filled.push((from === 0 ? lead : ' '.repeat(lead.length)) + spell(words.slice(from, to)));
    from = to;
  }
  return filled.join('\n');
}
