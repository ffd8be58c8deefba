import type { Rule } from '../../rule.ts';
import { allBut, at, GUIDELINES, type MessageFacts } from '../facts.ts';
import { isTrivial, productLines } from '../triviality.ts';

const BUG_FIX = /\b(?:fix\w*|bugs?|panic\w*|crash\w*|races?|leak\w*|deadlocks?)\b/i;
const UPKEEP = /^(?:update|upgrade|bump|regenerate|remove|delete|drop|use|rename|move|simplify|refactor|clean)\b/i;
const SMALL_CHANGE_LINES = 10;

/** Bug fixes and new behaviour usually have an issue. Upkeep, tests and small edits usually have none. */
function usuallyHasIssue(facts: MessageFacts): boolean {
  const { summary } = facts.subject;
  const isFix = BUG_FIX.test(summary);
  if ((!isFix && UPKEEP.test(summary)) || isTrivial(facts)) return false;
  return (productLines(facts) ?? Number.POSITIVE_INFINITY) > (isFix ? 0 : SMALL_CHANGE_LINES);
}

export const issueMissing: Rule<'message'> = {
  id: 'message/issue-missing',
  reads: 'message',
  levels: { go: 'note', generic: 'off' },
  summary: 'a bug fix or a sizeable change names an issue',
  reason:
    'Go agrees on a change in an issue before it reviews the code. Upkeep, tests, documents and other edits of up to ' +
    `${SMALL_CHANGE_LINES} lines of code need none.`,
  bad: 'net/http: fix the idle timeout',
  good: 'net/http: fix the idle timeout\n\nFixes #12345',
  guideline: GUIDELINES.issues,
  appliesTo: allBut('merge', 'revert', 'automated'),
  check(facts) {
    const { subject, lines } = facts;
    const { issueRepo, ownTracker } = facts.conventions;
    const namesIssue = lines.some(
      ({ kind, text }) => kind === 'issue' || (kind !== 'trailer' && /#\d|\bissues?[ /]\d/i.test(text)),
    );
    if (namesIssue || subject.summary === '' || !usuallyHasIssue(facts)) return [];
    const example = `${ownTracker ? '' : (issueRepo ?? '')}#12345`;
    return [
      {
        ...at(subject.line),
        message: 'The message names no issue, and a change of this kind usually has one.',
        hint: `If there is one, end the body with 'Fixes ${example}' or 'Updates ${example}'.`,
      },
    ];
  },
};
