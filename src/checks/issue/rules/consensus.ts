import type { Problem, Severity } from '../../../model/finding.ts';
import { excerptOf } from '../../../model/remark.ts';
import type { Rule } from '../../rule.ts';
import type { IssueFacts } from '../facts.ts';
import type { Evidence } from '../signals.ts';
import type { IssueVerdict } from '../verdict.ts';

type Complaint = Pick<Problem, 'message' | 'hint'> & { atMost: Severity };

const QUOTE_LENGTH = 160;
const FOLLOW_UP = "For a follow-up, write 'Updates' or open a new issue.";

const NOT_AN_ISSUE = {
  missing: 'does not exist, or is private',
  deleted: 'was deleted',
  'pull-request': 'is a pull request, not an issue',
};

/** Severities are for a line that closes the issue, and for one that only links to it. */
const OBJECTIONS: Record<Exclude<IssueVerdict, 'agreed'>, [says: string, advice: string, Severity, Severity]> = {
  declined: ['was declined', 'Make the case on the issue before you send code.', 'error', 'warning'],
  duplicate: ['is a duplicate', 'Name the original issue instead.', 'error', 'warning'],
  undecided: ['is undecided', 'Get a go-ahead on the issue first; a review judges only the code.', 'warning', 'note'],
  'already-fixed': ['is already fixed', FOLLOW_UP, 'warning', 'note'],
};

function cite(evidence: Evidence | undefined): string {
  return evidence?.author ? `${evidence.author} wrote: "${excerptOf(evidence, QUOTE_LENGTH)}"` : (evidence?.text ?? '');
}

function noteOfMove(name: string, movedTo: string | undefined): Complaint | undefined {
  if (!movedTo) return undefined;
  return { message: `${name} has moved to ${movedTo}.`, hint: `Write ${movedTo} instead.`, atMost: 'note' };
}

function complaintOf({ mention: { closes }, name, state, pending }: IssueFacts): Complaint | undefined {
  if (state.kind !== 'issue') {
    const hint = 'Check the number, and name the issue that this change is for.';
    return { message: `${name} ${NOT_AN_ISSUE[state.kind]}.`, hint, atMost: 'warning' };
  }
  const { judgement, open, movedTo } = state;
  const { verdict, guessed, evidence, hint } = judgement;
  const mayBeOwnFix = !pending && (guessed || verdict === 'already-fixed');
  if (verdict === 'agreed' || (!open && !closes) || mayBeOwnFix) {
    return pending ? noteOfMove(name, movedTo) : undefined;
  }
  const subject = movedTo ? `${name}, now ${movedTo},` : name;
  const more = `Run 'gcr issue ${movedTo ?? name}' to see the evidence.`;
  // Nobody is known to have said no, so this must not stop a change from being mailed.
  if (guessed) return { message: `${subject} is closed.`, hint: `${FOLLOW_UP} ${more}`, atMost: 'warning' };
  const [says, advice, closing, linking] = OBJECTIONS[verdict];
  const message = `${subject} ${says}. ${cite(evidence[0])} ${cite(hint)}`.trim();
  return { message, hint: `${advice} ${more}`, atMost: closes ? closing : linking };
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
    const message = facts.age ? `${complaint.message} (As of ${facts.age} ago.)` : complaint.message;
    // The decision may have changed since, and an outage must not stop a change from being mailed.
    const atMost = facts.stale && complaint.atMost === 'error' ? 'warning' : complaint.atMost;
    return [{ ...complaint, message, atMost, line, column, excerpt }];
  },
};
