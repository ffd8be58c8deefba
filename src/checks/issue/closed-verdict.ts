import { type Case, type Evidence, type Judgement, judged, observed, quoted, type Verdict } from './case.ts';
import { referralIn, saysClosing } from './implied.ts';
import { changesLinkedIn } from './linked-changes.ts';
import type { Statement } from './statements.ts';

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
  return firm ? 4 : role === 'reporter' && (stance === 'refuse' || stance === 'duplicate') ? 0 : 1;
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

function lastReferral({ turns, label }: Case): Evidence | undefined {
  const last = turns.slice(1).findLast(({ role }) => role === 'maintainer' || role === 'bot');
  const quote = last?.role === 'maintainer' && (!label('agreed') || saysClosing(last)) ? referralIn(last) : undefined;
  return last && quote ? quoted({ quote, post: last.post }) : undefined;
}

/** Nobody gave a reason. A merge closes an issue in silence, and a maintainer who closes one by hand says something. */
function guessEnding({ turns, statements, label, thread }: Case, closed: Evidence): Judgement {
  const agreed = label('agreed', 'in-flight');
  if (agreed) return judged('already-fixed', closed, agreed);
  const yes = statements.findLast(({ stance, role }) => stance === 'approve' && role === 'maintainer');
  const change = changesLinkedIn(turns).at(-1);
  const work = (change && observed(thread, `${change.name} refers to it.`)) ?? (yes && quoted(yes));
  const byHand = turns.slice(1).findLast((turn) => turn.role !== 'bot' && saysClosing(turn));
  const dropped = label('needs-info');
  if (work && !dropped && (!byHand || byHand.post.url === change?.mentionUrl))
    return judged('already-fixed', closed, work);
  const wasAnswered = turns.slice(1).some(({ role }) => role === 'maintainer');
  const isOwnTask = turns[0]?.role === 'maintainer';
  const seemsDone = !dropped && (thread.stateReason === 'completed' || (!byHand && (isOwnTask || !wasAnswered)));
  const unexplained = dropped ?? observed(thread, 'gcr found no reason for that in the comments.');
  return { ...judged(seemsDone ? 'already-fixed' : 'declined', closed, unexplained), guessed: true };
}

/** No firm word explains the closing, so leanings and labels must. */
function inferEnding(facts: Case, hint: Statement | undefined, closed: Evidence): Judgement {
  const { thread, turns, statements, label, formal } = facts;
  const notice = statements.findLast((s) => s.notice && s.stance === 'approve' && s.role === 'maintainer');
  const accepted = label('accepted') ?? (notice && quoted(notice));
  // A misgiving that came before the project's yes was overcome. One that has the last word was not.
  const [last, beforeLast] = turns.filter(({ role }) => role !== 'outsider').reverse();
  const isLate = last && (last.post === hint?.post || (beforeLast?.post === hint?.post && saysClosing(last)));
  const isOvercome = hint?.stance !== 'fixed' && !isLate && (accepted ?? label('agreed')) !== undefined;
  const verdict = hint && !isOvercome ? ENDINGS[hint.stance] : undefined;
  const said = hint && verdict ? quoted(hint) : undefined;

  const needless = closedAsNeedless(facts);
  if (needless) return judged('agreed', quoted(needless), observed(thread, 'The reporter closed it for that reason.'));
  const referral = verdict || accepted ? undefined : lastReferral(facts);
  if (referral) return { ...judged('duplicate', referral, closed), guessed: true };
  const wasInProcess = formal && !accepted && !label('agreed') && !statements.some(({ stance }) => stance === 'exempt');
  if (wasInProcess && verdict !== 'duplicate') {
    const refusal = verdict === 'declined' ? said : undefined;
    return judged('declined', refusal, observed(thread, 'It was closed without being accepted.'), formal);
  }
  if (verdict) return judged(verdict, said, closed);
  return accepted ? judged('already-fixed', closed, accepted) : guessEnding(facts, closed);
}

export function judgeClosed(facts: Case): Judgement {
  const { thread, label } = facts;
  const { stateReason } = thread;
  const closed = observed(thread, `It is closed${stateReason ? ` as ${stateReason.replace('_', ' ')}` : ''}.`);
  const notPlanned = stateReason === 'not_planned';
  const reason = bestOf(reasonsOf(facts).filter(({ stance }) => !notPlanned || stance !== 'fixed'));
  const verdict = reason && ENDINGS[reason.stance];
  const said = reason && quoted(reason);
  if (stateReason === 'duplicate') return judged('duplicate', closed, verdict === 'duplicate' ? said : undefined);
  if (notPlanned) return judged(verdict ?? 'declined', said, closed);
  const accepted = label('accepted-and-closed');
  if (accepted) return judged('agreed', accepted);
  return verdict && reason.firm ? judged(verdict, said, closed) : inferEnding(facts, reason, closed);
}
