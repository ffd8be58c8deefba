import { findTypos } from '../../../model/misspellings.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES, type MessageFacts } from '../facts.ts';
import { type Line, runsOf } from '../text/parse.ts';

/** A message about a misspelling may well repeat it. */
const ABOUT_SPELLING = /\b(?:typos?|spelling|mis-?spel\w+|(?:repeated|duplicated?|doubled?) words?)\b/i;
const COMMON_ENGLISH = /\b(?:the|to|of|and|is|it|for|with|when|that|this|be|not|from|by|are)\b/i;

/** The list would "correct" a French 'exemple' or a German 'Adresse'. */
function isOtherLanguage(prose: string): boolean {
  return prose.split(/\s+/, 15).length >= 15 && !COMMON_ENGLISH.test(prose);
}

/** As in "rename recieve" or "change recieve to receive", where the word is the thing spoken of. */
function isMentioned(word: string, { text, misspellings }: MessageFacts): boolean {
  const words: string[] = text.toLowerCase().match(/[a-z]+/g) ?? [];
  const wrong = word.toLowerCase();
  const isCorrection = (one: string): boolean => misspellings(wrong).includes(one);
  return words.some(
    (one, index) =>
      one === wrong &&
      (/^renam/.test(words[index - 1] ?? '') || words.slice(Math.max(0, index - 3), index + 3).some(isCorrection)),
  );
}

function proseOf({ text, subject, body }: MessageFacts): { lines: Line[]; start: number; text: string }[] {
  const summary = { lines: [subject.line], start: subject.line.start + subject.summaryStart, text: subject.summary };
  const paragraphs = runsOf(body.filter(({ kind }) => kind === 'prose')).map((lines) => {
    const start = lines[0]?.start ?? 0;
    return { lines, start, text: text.slice(start, lines.at(-1)?.end) };
  });
  return [summary, ...paragraphs];
}

export const spelling: Rule<'message'> = {
  id: 'message/spelling',
  reads: 'message',
  levels: { go: 'warning', generic: 'note' },
  summary: 'no common misspellings or doubled words',
  reason:
    'A merged message cannot be edited. Only words on a list of known misspellings are reported, so jargon and ' +
    'names pass. So do quotations, code, and a message that is itself about a typo.',
  bad: 'net/http: fix the idle timeout\n\nThe conection was closed while in use.',
  good: 'net/http: fix the idle timeout\n\nThe connection was closed while in use.',
  guideline: GUIDELINES.body,
  appliesTo: allBut('merge', 'revert'),
  check(facts) {
    const prose = proseOf(facts);
    if (ABOUT_SPELLING.test(facts.subject.summary) || isOtherLanguage(prose.map(({ text }) => text).join(' ')))
      return [];
    const isName = (word: string): boolean =>
      isMentioned(word, facts) || facts.paths.some((path) => path.split(/[/._-]/).includes(word));
    return prose.flatMap(({ lines, start, text }) =>
      findTypos(text, start, facts.misspellings, isName).map(({ offset, ...typo }) => {
        const line = lines.findLast((candidate) => candidate.start <= offset) ?? facts.subject.line;
        return { ...at(line, offset - line.start), ...typo };
      }),
    );
  },
};
