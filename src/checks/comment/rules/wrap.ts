import { isLineComment, linesOf } from '../../../go/comments.ts';
import type { Rule } from '../../rule.ts';
import { isForMachines, isIndented, readsAsCode, wordsOf } from '../prose.ts';

/** Go has no limit, and many write a sentence to a line. This is where reviewers begin to ask. */
const MOST_CHARACTERS = 120;
/** A line of fewer words is long because of a link or a name, which cannot be broken. */
const LEAST_WORDS = 18;

export const wrap: Rule<'goFile'> = {
  id: 'comment/wrap',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a long comment is broken into lines',
  reason: 'gofmt does not wrap comments, and a very long line is hard to read beside a diff.',
  bad: 'package p\n\n// Limit is the most that a caller may ask for at once. A larger request is cut down to it, and the rest is left for the next call.\nconst Limit = 8\n',
  good: 'package p\n\n// Limit is the most that a caller may ask for at once.\n// A larger request is cut down to it, and the rest is left for the next call.\nconst Limit = 8\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#line-length',
  check({ file, isNewText }) {
    const long = file.comments.filter((comment) => {
      const { text, trailing, start } = comment;
      if (text.length <= MOST_CHARACTERS || trailing || !isLineComment(comment)) return false;
      const isProse = linesOf([comment]).every((line) => !isIndented(line) && !readsAsCode(line.text));
      return isProse && wordsOf(text).length >= LEAST_WORDS && !isForMachines(file, comment) && isNewText(start, text);
    });
    return long
      .filter(({ group }, at) => group !== long[at - 1]?.group)
      .map(({ line, column, text }) => ({
        line,
        column,
        message: `This comment has ${text.length} characters on one line.`,
        hint: 'Break it into lines about as long as those of the comments around it.',
      }));
  },
};
