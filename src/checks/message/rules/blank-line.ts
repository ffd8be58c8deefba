import type { Rule } from '../../rule.ts';
import { at, editLine, GUIDELINES } from '../facts.ts';

export const blankLine: Rule<'message'> = {
  id: 'message/blank-line',
  reads: 'message',
  levels: { go: 'error', generic: 'warning' },
  summary: 'a blank line follows the subject',
  reason: 'Git and Gerrit take the whole first paragraph for the subject, so the body runs into every list of changes.',
  bad: 'net/http: fix the idle timeout\nThe timer was never reset after a request.',
  good: 'net/http: fix the idle timeout\n\nThe timer was never reset after a request.',
  guideline: GUIDELINES.git,
  check({ body: [second] }) {
    if (!second || second.kind === 'blank') return [];
    return [
      {
        ...at(second),
        message: 'The second line is not blank, so git takes it for part of the subject.',
        hint: 'Keep the subject to one line, and leave a blank line below it.',
        edits: editLine(second, 0, 0, '\n'),
      },
    ];
  },
};
