import type { Rule } from '../../rule.ts';
import { at, editLine, GUIDELINES } from '../facts.ts';

// A terminal's colour sequence goes whole. Joiners and direction marks are left alone: some scripts need them.
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what this rule looks for
const HIDDEN = /\x1b\[[0-9;?]{0,40}[A-Za-z]|(?!\t)\p{Cc}|[\u200b\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff]/gu;
const SEPARATES_WORDS = /[\r\v\f\u0085\u2028\u2029]/;

export const controlCharacters: Rule<'message'> = {
  id: 'message/control-characters',
  reads: 'message',
  levels: { go: 'error', generic: 'warning' },
  summary: 'no control or invisible characters',
  reason:
    'They arrive with pasted terminal output or a slip of the keyboard. An editor hides them, but they stay in ' +
    'the history, where they garble or disguise what git log prints.',
  bad: 'net/http: fix the \u200bidle timeout',
  good: 'net/http: fix the idle timeout',
  guideline: GUIDELINES.git,
  check({ lines }) {
    const found = lines.flatMap((line) => [...line.text.matchAll(HIDDEN)].map((match) => ({ line, match })));
    const [first] = found;
    if (!first) return [];
    const code = first.match[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    return [
      {
        ...at(first.line, first.match.index),
        message: `The message holds an invisible character (U+${code}), which can garble what git log prints.`,
        hint: found.length > 1 ? `Delete all ${found.length} of them.` : 'Delete it.',
        edits: found.flatMap(({ line, match: { 0: hidden, index } }) =>
          editLine(line, index, index + hidden.length, SEPARATES_WORDS.test(hidden) ? ' ' : ''),
        ),
      },
    ];
  },
};
