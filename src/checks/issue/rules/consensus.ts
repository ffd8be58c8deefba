import type { Problem, Severity } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import type { Judgement, Verdict } from '../case.ts';
import type { IssueFacts } from '../facts.ts';

type Complaint = Pick<Problem, 'message' | 'hint'> & { atMost: Severity };

const QUOTE_LENGTH = 160;

const NOT_AN_ISSUE = {
  missing: 'does not exist, or is private',
  deleted: 'was deleted',
  'pull-request': 'is a pull request, not an issue',
};

/** Severities are for a line that closes the issue, and for one that only links to it. */
const OBJECTIONS: Record<Exclude<Verdict, 'agreed'>, [says: string, advice: string, Severity, Severity]> = {
  declined: ['was declined', 'Make the case on the issue before you send code.', 'error', 'warning'],
  duplicate: ['is a duplicate', 'Name the original issue instead.', 'error', 'warning'],
  undecided: ['is undecided', 'Get a go-ahead on the issue first; a review judges only the code.', 'warning', 'note'],
  'already-fixed': ['is already fixed', "For a follow-up, write 'Updates' or open a new issue.", 'warning', 'note'],
};

function cite({ evidence: [first] }: Judgement): string {
  if (!first?.author) return first?.text ?? '';
  const text = first.text.length > QUOTE_LENGTH ? `${first.text.slice(0, QUOTE_LENGTH)}...` : first.text;
  return `${first.author} wrote: "${text}"`;
}

function complaintOf({ mention: { closes }, name, standing, pending }: IssueFacts): Complaint | undefined {
  if (standing.kind !== 'issue') {
    const hint = 'Check the number, and name the issue that this change is for.';
    return { message: `${name} ${NOT_AN_ISSUE[standing.kind]}.`, hint, atMost: 'warning' };
  }
  const { judgement, open, movedTo } = standing;
  const { verdict, guessed } = judgement;
  if (verdict === 'agreed' || (!open && !closes) || (verdict === 'already-fixed' && !pending)) {
    if (!movedTo || !pending) return undefined;
    return { message: `${name} has moved to ${movedTo}.`, hint: `Write ${movedTo} instead.`, atMost: 'note' };
  }
  const [says, advice, closing, linking] = OBJECTIONS[verdict];
  return {
    message: `${name}${movedTo ? `, now ${movedTo},` : ''} ${guessed ? `is closed; it seems that it ${says}.` : `${says}. ${cite(judgement)}`}`,
    hint: `${advice} Run 'gcr issue ${movedTo ?? name}' to see the evidence.`,
    // A guess must not stop a change from being mailed.
    atMost: guessed ? 'warning' : closes ? closing : linking,
  };
}

export const consensus: Rule<'issue'> = {
  id: 'issue/consensus',
  reads: 'issue',
  levels: { go: 'error', generic: 'error' },
  summary: 'the issue that a change names is one the project agreed to',
  reason:
    'A review judges the code, not the idea. A change for an issue that was declined, is a duplicate or is still being discussed waits or is turned down, however good it is.',
  bad: 'Fixes #1001\n\n(#1001 is closed as not planned)',
  good: 'Fixes #1002\n\n(#1002 is open and labelled NeedsFix)',
  guideline: 'https://go.dev/doc/contribute#check_tracker',
  check(facts) {
    const complaint = complaintOf(facts);
    if (!complaint) return [];
    const { line, column, excerpt } = facts.mention;
    if (!facts.staleBy) return [{ ...complaint, line, column, excerpt }];
    // The decision may have changed since, and an outage must not stop a change from being mailed.
    const message = `${complaint.message} (As of ${facts.staleBy} ago.)`;
    return [{ ...complaint, message, atMost: complaint.atMost === 'note' ? 'note' : 'warning', line, column, excerpt }];
  },
};
