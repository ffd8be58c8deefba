import { functionsAmong } from '../../../go/signature.ts';
import type { Rule } from '../../rule.ts';

const MOST_LINES = 20;

const example = (ending: string): string =>
  `package p\n\nfunc count() (n int) {\n${'\tn++\n'.repeat(MOST_LINES)}\t${ending}\n}\n`;

export const nakedReturn: Rule<'goFile'> = {
  id: 'go/naked-return',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a long function says what it returns',
  reason: `In a new function of more than ${MOST_LINES} lines, a bare return sends the reader back to look for the results.`,
  bad: example('return'),
  good: example('return n'),
  guideline: 'https://go.dev/wiki/CodeReviewComments#named-result-parameters',
  check({ file, touched, isNew }) {
    return functionsAmong(file, touched).flatMap(({ declaration, name, results, body }) => {
      const inside = file.code.slice(body.start, body.end);
      if (!results || file.lines.lineAt(body.end) - file.lines.lineAt(body.start) <= MOST_LINES + 1) return [];
      // Deeper down, a return may belong to a function literal.
      const at = inside.search(/\bfunc\(/.test(inside) ? /(?<=^\t)return *$/m : /(?<=\t)return *$/m);
      if (at < 0 || !isNew(declaration)) return [];
      return {
        ...file.lines.positionAt(body.start + at),
        message: `${name} is too long for a return that does not say what it returns.`,
        hint: 'Write the results after each return.',
      };
    });
  },
};
