import type { IssueThread } from '../../github/thread.ts';
import { caseOf, type Judgement, judged, type TrackerCustoms } from './case.ts';
import { judgeClosed } from './closed-verdict.ts';
import { judgeOpen } from './open-verdict.ts';

/** Whether the project wants this issue worked on. Where an open issue leaves doubt, it is undecided. */
export function judgeIssue(thread: IssueThread, customs: TrackerCustoms = {}): Judgement {
  const facts = caseOf(thread, customs);
  for (const verdict of ['duplicate', 'declined', 'already-fixed'] as const) {
    const label = facts.label(verdict);
    if (label) return judged(verdict, label);
  }
  return thread.open ? judgeOpen(facts) : judgeClosed(facts);
}
