import { type Case, type Evidence, type Judgement, judged, observed, quoted, type Verdict } from './case.ts';
import { changesLinkedIn } from './linked-changes.ts';
import { type Statement, saysClosing } from './statements.ts';

const ENDINGS: Partial<Record<Statement['stance'], Verdict>> = {
  refuse: 'declined',
  withdraw: 'declined',
  duplicate: 'duplicate',
  fixed: 'already-fixed',
};

/** The reasons given for closing, oldest first, less those that a maintainer overturned. */
function reasonsOf({ statements, thread }: Case): Statement[] {
  let reasons: Statement[] = [];
  for (const statement of statements) {
    const { stance, firm, role, post, notice } = statement;
    const overturns = role === 'maintainer' && (stance === 'reopen' || (stance === 'approve' && firm));
    // An invitation to work on a duplicate is about the original.
    if (overturns) reasons = reasons.filter((reason) => stance === 'approve' && reason.stance === 'duplicate');
    const isOwn = post.author === thread.opening.author || (firm && (role === 'maintainer' || notice));
    if (stance in ENDINGS && (stance !== 'withdraw' || isOwn)) reasons.push(statement);
  }
  return reasons;
}

/** Being closed bears out what people say, so here the reporter counts, and so does a member whom GitHub hides. */
function weightOf({ role, firm, notice, stance }: Statement): number {
  if (notice) return role === 'maintainer' ? 4 : 3;
  if (role === 'outsider') return stance === 'refuse' || !firm ? 0 : 2;
  return firm ? 4 : stance === 'refuse' && role === 'reporter' ? 0 : 1;
}

function bestOf(reasons: Statement[]): Statement | undefined {
  const most = Math.max(1, ...reasons.map(weightOf));
  const best = reasons.filter((reason) => weightOf(reason) === most);
  // Later talk under a duplicate is about the original.
  return best.findLast(({ stance, firm }) => stance === 'duplicate' && firm) ?? best.at(-1);
}

/** The reporter closed their own proposal on hearing that the change needs none. */
function closedAsNeedless({ statements, turns, formal }: Case): Statement | undefined {
  const last = statements.findLast(({ role }) => role === 'maintainer');
  const next = turns[turns.findIndex(({ post }) => post === last?.post) + 1];
  const isSo = formal && last?.stance === 'exempt' && next === turns.at(-1) && next?.role === 'reporter';
  return isSo && saysClosing(next) ? last : undefined;
}

function signOfWork({ turns, statements, label, thread }: Case): Evidence | undefined {
  const yes = statements.findLast(({ stance, role }) => stance === 'approve' && role === 'maintainer');
  const change = changesLinkedIn(turns).at(-1);
  return (
    label('agreed', 'in-flight') ?? (yes && quoted(yes)) ?? (change && observed(thread, `${change.name} refers to it.`))
  );
}

export function judgeClosed(facts: Case): Judgement {
  const { thread, statements, label, formal } = facts;
  const notPlanned = thread.stateReason === 'not_planned';
  const closed = observed(
    thread,
    `It is closed${thread.stateReason ? ` as ${thread.stateReason.replace('_', ' ')}` : ''}.`,
  );
  const reasons = reasonsOf(facts);
  const reason = bestOf(notPlanned ? reasons.filter(({ stance }) => stance !== 'fixed') : reasons);
  const verdict = reason && ENDINGS[reason.stance];
  const said = reason && quoted(reason);
  if (thread.stateReason === 'duplicate')
    return judged('duplicate', closed, verdict === 'duplicate' ? said : undefined);
  if (notPlanned) return judged(verdict ?? 'declined', said, closed);
  const acceptedAndClosed = label('accepted-and-closed');
  if (acceptedAndClosed) return judged('agreed', acceptedAndClosed);
  if (verdict && reason.firm) return judged(verdict, said, closed);

  const notice = statements.findLast((s) => s.notice && s.stance === 'approve' && s.role === 'maintainer');
  const accepted = label('accepted') ?? (notice && quoted(notice));
  if (accepted) return judged('already-fixed', closed, accepted);
  const needless = closedAsNeedless(facts);
  if (needless) return judged('agreed', quoted(needless), observed(thread, 'The reporter closed it for that reason.'));
  if (verdict === 'duplicate' || reason?.stance === 'withdraw') return judged(verdict ?? 'declined', said, closed);
  if (formal && !label('agreed') && !statements.some(({ stance }) => stance === 'exempt')) {
    const refusal = verdict === 'declined' ? said : undefined;
    return judged('declined', refusal, observed(thread, 'It was closed without being accepted.'), formal);
  }
  if (verdict && !(verdict === 'declined' && label('agreed'))) return judged(verdict, said, closed);

  const work = signOfWork(facts);
  const dropped = label('needs-info');
  if (dropped && !label('agreed')) return { ...judged('declined', closed, dropped), guessed: true };
  if (work) return judged('already-fixed', closed, work);
  const unexplained = observed(thread, 'gcr found no reason for that in the comments.');
  const guess = thread.stateReason === 'completed' ? 'already-fixed' : 'declined';
  return { ...judged(guess, closed, unexplained), guessed: true };
}
