import { bodyOf } from '../../../go/comments.ts';
import type { Rule } from '../../rule.ts';
import { isForMachines, readsAsCode, sentencesOf, wordsOf } from '../prose.ts';

const MOST_WORDS = 12;
/** What has a capital and a final period is offered as a sentence, not as a fragment. */
const MOST_WORDS_IN_A_SENTENCE = 10;
/** Remarks as short as "Optional. May be nil." still fit beside the code. */
const LEAST_WORDS_IN_A_SENTENCE = 3;

function isLong(text: string): boolean {
  const sentences = sentencesOf(text).filter((each) => wordsOf(each).length >= LEAST_WORDS_IN_A_SENTENCE);
  const most = /^[A-Z].*\.$/.test(text) ? MOST_WORDS_IN_A_SENTENCE : MOST_WORDS;
  return sentences.length > 1 || wordsOf(text).length > most;
}

export const trailing: Rule<'goFile'> = {
  id: 'comment/trailing',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a comment to the right of code is short',
  reason:
    'To the right of code there is room for a fragment, such as a unit. ' +
    'Anything longer goes on lines of its own above the code, in whole sentences.',
  bad: 'package p\n\ntype cache struct {\n\thits int // This counts the lookups that succeed. It is read by the statistics page.\n}\n',
  good: 'package p\n\ntype cache struct {\n\t// hits counts the lookups that succeed.\n\t// It is read by the statistics page.\n\thits int\n\tsize int // in bytes\n}\n',
  guideline: 'https://go.dev/doc/comment',
  check({ file, isNewText }) {
    return file.comments.flatMap((comment) => {
      const text = bodyOf(comment).trim();
      if (!comment.trailing || comment.endLine > comment.line || !isLong(text)) return [];
      // "want" opens what a test of an analyzer expects to be said of this very line.
      if (
        isForMachines(file, comment) ||
        readsAsCode(text) ||
        /^want ["`]/.test(text) ||
        !isNewText(comment.start, text)
      )
        return [];
      return {
        line: comment.line,
        column: comment.column,
        message: 'This comment is too long to stand to the right of code, where a short fragment belongs.',
        hint: 'Move it above the line, in sentences that have a subject.',
      };
    });
  },
};
