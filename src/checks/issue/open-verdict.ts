import { type Case, type Judgement, judged, observed, quoted } from './case.ts';
import type { Statement } from './statements.ts';

const ENDINGS = { refuse: 'declined', withdraw: 'declined', duplicate: 'duplicate', fixed: 'already-fixed' } as const;

function isEnding(statement: Statement | undefined): statement is Statement & { stance: keyof typeof ENDINGS } {
  return statement !== undefined && statement.stance in ENDINGS;
}

interface Standing {
  /** The latest decision that still holds. */
  decision?: Statement;
  /** A maintainer's misgiving since then. */
  doubt?: Statement;
  /** Whether a formal acceptance is still to come. */
  inProcess: boolean;
}

function after(standing: Standing, statement: Statement): Standing {
  const { stance, firm, notice, role } = statement;
  const { decision, inProcess } = standing;
  if (stance === 'reopen') {
    // Anyone can show that a fix did not hold; only a maintainer can lift a refusal.
    const lifts = isEnding(decision) && (role === 'maintainer' || decision.stance === 'fixed');
    return lifts ? { inProcess } : standing;
  }
  if (role === 'reporter' && stance === 'withdraw' && firm && inProcess) return { decision: statement, inProcess };
  if (role !== 'maintainer') return standing;
  if (stance === 'exempt') return { decision: statement, inProcess: false };
  if (notice) return { decision: statement, inProcess: stance !== 'approve' };
  // One person's yes does not accept a proposal.
  if (stance === 'approve' && inProcess) return standing;
  if (firm) return { decision: statement, inProcess };
  if (stance === 'approve') return decision || standing.doubt ? standing : { decision: statement, inProcess };
  return stance === 'withdraw' ? standing : { ...standing, doubt: statement };
}

/**
 * What may have been said after the acceptance. The label vouches for the notice, whoever posted it. A label has no
 * date, so without the notice only a retraction, or the maintainers' last word, can be later.
 */
function sinceAcceptance(statements: Statement[]): Statement[] {
  const accepted = statements.filter(({ notice, stance }) => notice && stance === 'approve');
  const notice = accepted.findLast(({ role }) => role === 'maintainer') ?? accepted[0];
  if (notice) return statements.slice(statements.indexOf(notice));
  const last = statements.findLast(({ role }) => role === 'maintainer');
  return statements.filter(
    (said) => said.stance === 'withdraw' || (said.notice ? said.stance !== 'wait' : said === last),
  );
}

function endingOf(
  { thread, turns, statements, label }: Case,
  { decision, inProcess }: Standing,
): Judgement | undefined {
  if (!isEnding(decision)) return undefined;
  const lastReopening = statements.findLastIndex(({ stance }) => stance === 'reopen');
  const isSinceReopening = lastReopening >= 0 && statements.indexOf(decision) > lastReopening;
  if (thread.stateReason === 'reopened' && !isSinceReopening) return undefined;
  // While a proposal is open, one maintainer's objection is part of the debate, unless they end that too.
  const isObjection = inProcess && decision.stance === 'refuse' && !decision.notice;
  if (isObjection && !/\b(?:clos\w+|open|declin\w+|decided)\b/i.test(decision.quote)) return undefined;
  // The label may be the later of the two when the maintainers went on talking.
  const agreed = label('agreed');
  const hasLastWord = turns.findLast(({ role }) => role === 'maintainer')?.post === decision.post;
  if (agreed && !hasLastWord && decision.stance === 'refuse') return judged('undecided', quoted(decision), agreed);
  return judged(ENDINGS[decision.stance], quoted(decision));
}

export function judgeOpen(facts: Case): Judgement {
  const { thread, label, formal, distrusted } = facts;
  const accepted = label('accepted', 'accepted-and-closed');
  const statements = accepted ? sinceAcceptance(facts.statements) : facts.statements;
  const standing = statements.reduce(after, { inProcess: formal !== undefined && !accepted });
  const ending = endingOf(facts, standing);
  if (ending) return ending;

  const { decision, doubt, inProcess } = standing;
  const pause = label('undecided', 'needs-info');
  if (decision?.stance === 'wait')
    return judged('undecided', quoted(decision), pause ?? (inProcess ? formal : undefined));
  if (pause) return judged('undecided', pause, doubt && quoted(doubt));
  if (inProcess) {
    const word = doubt ?? decision;
    return judged('undecided', formal, observed(thread, 'It has not been accepted.'), word && quoted(word));
  }

  const yes = decision?.stance === 'approve' || decision?.stance === 'exempt' ? decision : undefined;
  if (accepted || (yes?.notice && yes.stance === 'approve')) return judged('agreed', yes && quoted(yes), accepted);
  const untriaged = label('untriaged');
  const agreed = label('agreed');
  if (agreed && !untriaged) return judged('agreed', agreed, yes && quoted(yes));
  if (doubt) return judged('undecided', quoted(doubt), untriaged);
  // Leaving the proposal process says that no formal yes is needed, not that one was given.
  const isYes = yes?.stance === 'approve' || (yes !== undefined && !yes.notice);
  if (yes && isYes && (!untriaged || (yes.firm && yes.stance === 'approve'))) return judged('agreed', quoted(yes));
  const silence = observed(thread, 'gcr found no go-ahead from a maintainer.');
  return judged('undecided', ...distrusted, untriaged, silence);
}
