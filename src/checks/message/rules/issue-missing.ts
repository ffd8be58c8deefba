import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES } from '../facts.ts';
import { isTrivial } from '../text/trivial.ts';

export const issueMissing: Rule<'message'> = {
  id: 'message/issue-missing',
  reads: 'message',
  levels: { go: 'note', generic: 'off' },
  summary: 'a change that is not trivial names an issue',
  reason: 'Go agrees on a change in an issue before it reviews the code. Trivial and cosmetic changes need none.',
  bad: 'net/http: fix the idle timeout',
  good: 'net/http: fix the idle timeout\n\nFixes #12345',
  guideline: GUIDELINES.issues,
  appliesTo: allBut('merge', 'revert', 'automated'),
  check({ subject, lines, conventions: { issueRepo, ownTracker } }) {
    const namesIssue = lines.some(
      ({ kind, text }) => kind === 'issue' || (kind !== 'trailer' && /#\d|\bissues?[ /]\d/i.test(text)),
    );
    if (namesIssue || subject.summary === '' || isTrivial(subject)) return [];
    const example = `${ownTracker ? '' : (issueRepo ?? '')}#12345`;
    return [
      {
        ...at(subject.line),
        message: 'The message names no issue, and all but small changes should have one.',
        hint: `If there is one, end the body with 'Fixes ${example}' or 'Updates ${example}'.`,
      },
    ];
  },
};
