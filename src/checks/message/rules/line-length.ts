import type { Problem } from '../../../model/finding.ts';
import { indexBeyond, widthOf } from '../../../model/width.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';
import type { Line } from '../text/parse.ts';
import { passagesOf, rewrap } from '../text/rewrap.ts';

const WRAP_AT = 72;
/** Unless the project states a width, nobody minds a few more. */
const LIMIT = 78;
/** Text wrapped a little too wide, as at 80, is only worth a note. */
const TOLERATED = 84;

function isLinkOrPath(word: string): boolean {
  return word.includes('://') || (word.length > 40 && word.includes('/'));
}

function exceeds({ text }: Line, limit: number): boolean {
  if (widthOf(text) <= limit) return false;
  const words = text.trimEnd().split(' ');
  return widthOf(words.filter((word) => !isLinkOrPath(word)).join(' ')) > limit;
}

function tooWide(line: Line, others: number, stated: number | undefined): Omit<Problem, 'hint'> {
  const more = others > 0 ? `, and ${others} more ${others > 1 ? 'are' : 'is'} too long` : '';
  const why = stated ? `this project's body-width is ${stated}` : 'git log does not wrap lines';
  return {
    ...at(line, indexBeyond(line.text, stated ?? WRAP_AT)),
    message: `This line is ${widthOf(line.text.trimEnd())} columns wide${more}; ${why}.`,
  };
}

export const lineLength: Rule<'message'> = {
  id: 'message/line-length',
  reads: 'message',
  levels: { go: 'warning', generic: 'warning' },
  errorWhenSet: 'body-width',
  summary: `the body is wrapped at about ${WRAP_AT} columns`,
  reason:
    `Git shows a message as it was typed. Sentences over ${LIMIT} columns get a note, and over ${TOLERATED} a warning. ` +
    "Where the project sets 'body-width', anything wider is an error. " +
    'Links, long paths, tables, quotations, trailers and indented code may be any length.',
  bad: 'net/http: fix the idle timeout\n\nThe timer was never reset after a request, so a busy connection was closed while in use.',
  good: 'net/http: fix the idle timeout\n\nThe timer was never reset after a request, so a busy connection was\nclosed while in use.',
  guideline: GUIDELINES.message,
  // Gerrit's own dialog writes the reason for a revert on one line.
  appliesTo: allBut('merge', 'revert'),
  check({ body, bodyWidth }) {
    const width = bodyWidth ?? WRAP_AT;
    const isLong = (line: Line): boolean => exceeds(line, bodyWidth ?? LIMIT);
    const overlong = passagesOf(body, width).flatMap((passage) => {
      const long = passage.filter(isLong);
      const [first] = long;
      if (!first) return [];
      const lines = passage.filter(({ index }) => index >= first.index).map(({ text }) => text);
      const text = rewrap(lines, width);
      // One long word cannot be helped.
      if (text.startsWith(`${first.text.trimEnd()}\n`) && long.length === 1) return [];
      const edit = { start: first.start, end: passage.at(-1)?.end ?? first.end, text };
      return text === lines.join('\n').trimEnd() ? [] : [{ long, edit }];
    });
    const long = overlong.flatMap((passage) => passage.long);
    const worst = long.find(({ text }) => widthOf(text) > (bodyWidth ?? TOLERATED));
    const first = worst ?? long[0];
    if (first) {
      const edits = overlong.map(({ edit }) => edit);
      return [
        {
          ...tooWide(first, long.length - 1, bodyWidth),
          hint: `Wrap the text at ${width} columns.`,
          edits,
          atMost: worst ? undefined : 'note',
        },
      ];
    }
    const output = body.find((line) => line.kind === 'output' && isLong(line));
    const hint = 'If it is code or output, indent it to show that. Otherwise wrap it.';
    return output ? [{ ...tooWide(output, 0, bodyWidth), hint, atMost: bodyWidth ? 'warning' : 'note' }] : [];
  },
};
