import type { Problem } from '../../../model/finding.ts';
import { indexBeyond, widthOf } from '../../../model/width.ts';
import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';
import type { Line } from '../text/parse.ts';
import { passagesOf, rewrap, WRAP_AT } from '../text/rewrap.ts';

/** Wrapping is asked for at 72 columns, but nobody minds a few more. */
const LIMIT = 78;
/** Text wrapped a little too wide, as at 80, is only worth a note. */
const TOLERATED = 84;

function isLinkOrPath(word: string): boolean {
  return word.includes('://') || (word.length > 40 && word.includes('/'));
}

function isLong({ text }: Line): boolean {
  if (widthOf(text) <= LIMIT) return false;
  const words = text.trimEnd().split(' ');
  return widthOf(words.filter((word) => !isLinkOrPath(word)).join(' ')) > LIMIT;
}

function tooWide(line: Line, others: number): Omit<Problem, 'hint'> {
  const more = others > 0 ? `, and ${others} more ${others > 1 ? 'are' : 'is'} too long` : '';
  return {
    ...at(line, indexBeyond(line.text, WRAP_AT)),
    message: `This line is ${widthOf(line.text.trimEnd())} columns wide${more}; git log does not wrap lines.`,
  };
}

export const lineLength: Rule<'message'> = {
  id: 'message/line-length',
  reads: 'message',
  levels: { go: 'warning', generic: 'warning' },
  summary: `the body is wrapped at about ${WRAP_AT} columns`,
  reason:
    `Git shows a message as it was typed. Sentences over ${LIMIT} columns get a note, and over ${TOLERATED} a warning. ` +
    'Links, long paths, tables, quotations, trailers and indented code may be any length.',
  bad: 'net/http: fix the idle timeout\n\nThe timer was never reset after a request, so a busy connection was closed while in use.',
  good: 'net/http: fix the idle timeout\n\nThe timer was never reset after a request, so a busy connection was\nclosed while in use.',
  guideline: GUIDELINES.message,
  // Gerrit's own dialog writes the reason for a revert on one line.
  appliesTo: allBut('merge', 'revert'),
  check({ body }) {
    const overlong = passagesOf(body).flatMap((passage) => {
      const long = passage.filter(isLong);
      const [first] = long;
      if (!first) return [];
      const lines = passage.filter(({ index }) => index >= first.index).map(({ text }) => text);
      const text = rewrap(lines);
      // One long word cannot be helped.
      if (text.startsWith(`${first.text.trimEnd()}\n`) && long.length === 1) return [];
      const edit = { start: first.start, end: passage.at(-1)?.end ?? first.end, text };
      return text === lines.join('\n').trimEnd() ? [] : [{ long, edit }];
    });
    const long = overlong.flatMap((passage) => passage.long);
    const worst = long.find(({ text }) => widthOf(text) > TOLERATED);
    const first = worst ?? long[0];
    if (first) {
      const edits = overlong.map(({ edit }) => edit);
      return [
        {
          ...tooWide(first, long.length - 1),
          hint: `Wrap the text at ${WRAP_AT} columns.`,
          edits,
          atMost: worst ? undefined : 'note',
        },
      ];
    }
    const output = body.find((line) => line.kind === 'output' && isLong(line));
    const hint = 'If it is code or output, indent it to show that. Otherwise wrap it.';
    return output ? [{ ...tooWide(output, 0), hint, atMost: 'note' }] : [];
  },
};
