import type { IssueEvent, IssueThread } from '../../github/thread.ts';
import type { LabelTable } from './labels.ts';
import { changesLinkedIn } from './linked-changes.ts';
import { findGist } from './phrases.ts';
import { type DatedEvidence, type Evidence, type IssueSignals, quotation, signalsOf } from './signals.ts';
import type { AttributedPost } from './speakers.ts';

export type IssueVerdict = 'agreed' | 'undecided' | 'declined' | 'already-fixed' | 'duplicate';

export interface Judgement {
  verdict: IssueVerdict;
  /** The deciding piece first. Never empty. */
  evidence: Evidence[];
  /** The issue is closed and nothing says why. The verdict is then `declined`, for want of a value that says so. */
  guessed?: boolean;
  /** On an open issue, the maintainers' latest plain yes or no. It has no part in the verdict. */
  hint?: Evidence & { kind: 'invitation' | 'objection' };
}

const ENDINGS = ['duplicate', 'declined', 'already-fixed'] as const;
/** The reason for closing is among this many last comments. Earlier ones are part of the debate. */
const CLOSING_COMMENTS = 3;

function judged(verdict: IssueVerdict, ...pieces: (Evidence | undefined)[]): Judgement {
  const evidence = pieces.filter((piece) => piece !== undefined);
  return { verdict, evidence: evidence.map(({ text, url, author, date }) => ({ text, url, author, date })) };
}

/** An ending that a label or a notice records, unless the issue was reopened afterwards. */
function recordedEnding({ thread, label, notice }: IssueSignals): Judgement | undefined {
  const reopening = thread.events?.findLast(({ kind }) => kind === 'reopened')?.date;
  const wasReopened = reopening !== undefined || thread.stateReason === 'reopened';
  const holds = (signal?: DatedEvidence): boolean =>
    signal !== undefined && (!wasReopened || (reopening !== undefined && signal.since > reopening));
  const labelled = ENDINGS.find((ending) => holds(label(ending)));
  if (labelled) return judged(labelled, label(labelled));
  if (!notice?.stage.startsWith('declined') || !holds(notice)) return undefined;
  if ((label('accepted')?.since ?? '') > notice.since) return undefined;
  return judged(notice.stage.endsWith('duplicate') ? 'duplicate' : 'declined', notice);
}

function judgeOpen({ thread: { url }, label, notice, withdrawal, distrusted }: IssueSignals): Judgement {
  const pause = label('undecided');
  if (pause) return judged('undecided', pause, notice);
  if (notice?.stage === 'accepted') {
    const isWithdrawn = withdrawal && withdrawal.since > notice.since;
    return isWithdrawn ? judged('undecided', withdrawal, notice) : judged('agreed', notice, label('accepted'));
  }
  const accepted = label('accepted', 'accepted-and-closed');
  // An acceptance can be taken back. A label of unknown date is later than the stages that lead up to it.
  const isTakenBack = notice && (accepted?.since ? notice.since > accepted.since : notice.stage === 'hold');
  if (accepted) return isTakenBack ? judged('undecided', notice, accepted) : judged('agreed', accepted);
  const proposed = label('proposed');
  if (proposed) return judged('undecided', proposed, notice ?? { text: 'It has not been accepted.', url });
  const untriaged = label('untriaged');
  if (label('agreed') && !untriaged) return judged('agreed', label('agreed'));
  return judged(
    'undecided',
    ...distrusted,
    untriaged ?? { text: 'No label says that the project wants it done.', url },
  );
}

function hintIn({ posts, label }: IssueSignals): Judgement['hint'] {
  const decided = label('accepted', 'agreed')?.since ?? '';
  for (const [at, post] of [...posts.entries()].reverse()) {
    // In an opening post, an objection is to how things are now.
    const gists = at === 0 ? (['invitation'] as const) : (['objection', 'invitation'] as const);
    const said = post.role === 'maintainer' ? findGist(post.words(), [...gists]) : undefined;
    if (said?.gist === 'objection' && post.date < decided) return undefined;
    if (said) return { kind: said.gist, ...quotation(post, said.sentence) };
  }
  return undefined;
}

function closingOf({ events }: IssueThread): IssueEvent | undefined {
  return events?.findLast(({ kind }) => kind === 'closed');
}

/** The comments up to the day of the closing. Those from before a reopening explain an earlier closing. */
function commentsUntilClosing({ thread, posts }: IssueSignals): AttributedPost[] {
  const closedOn = closingOf(thread)?.date.slice(0, 10);
  const reopening = thread.events?.findLast(({ kind }) => kind === 'reopened')?.date ?? '';
  return posts.slice(1).filter(({ date }) => date >= reopening && (!closedOn || date.slice(0, 10) <= closedOn));
}

/** The closing bears out whoever called it a duplicate or fixed. Only those with a say can turn it down. */
function statedReason(signals: IssueSignals, closed: Evidence): Judgement | undefined {
  const { thread } = signals;
  for (const post of commentsUntilClosing(signals).slice(-CLOSING_COMMENTS).reverse()) {
    // Bots that list similar issues quote their titles.
    const words = post.role === 'bot' ? (post.words().split('\n')[0] ?? '') : post.words();
    const possible = ENDINGS.filter(
      (ending) =>
        !(ending === 'declined' && post.role === 'other') &&
        !(ending === 'already-fixed' && thread.stateReason === 'not_planned'),
    );
    const said = findGist(words, possible);
    if (said) return judged(said.gist, quotation(post, said.sentence), closed);
  }
  return undefined;
}

function judgeClosed(signals: IssueSignals): Judgement {
  const { thread, label } = signals;
  const { stateReason, url } = thread;
  const closed = { text: `It is closed${stateReason ? ` as ${stateReason.replace('_', ' ')}` : ''}.`, url };
  const stated = statedReason(signals, closed);
  // The comment names the original.
  if (stateReason === 'duplicate')
    return judged('duplicate', closed, stated?.verdict === 'duplicate' ? stated.evidence[0] : undefined);
  if (stateReason === 'not_planned') return stated ?? judged('declined', closed);
  if (label('accepted-and-closed')) return judged('agreed', label('accepted-and-closed'));
  const commit = closingOf(thread)?.commit;
  if (commit) return judged('already-fixed', { text: `Commit ${commit.slice(0, 10)} closed it.`, url });
  return stated ?? impliedEnding(signals, closed);
}

/** "Completed" alone says nothing: GitHub records it whenever no other reason is chosen. */
function impliedEnding(signals: IssueSignals, closed: Evidence): Judgement {
  const { thread, posts, label, notice } = signals;
  const wanted = label('accepted', 'agreed') ?? (notice?.stage === 'accepted' ? notice : undefined);
  const proposed = label('proposed');
  const change = changesLinkedIn(posts).at(-1);
  // A small proposal is often just done, with no formal acceptance.
  const mayBeDone = change && !notice?.stage.includes('decline');
  if (proposed && !wanted && !mayBeDone)
    return judged('declined', { ...closed, text: 'It was closed without being accepted.' }, proposed);
  // A change that is merged closes the issue itself. If the talk went on and someone closed it, it may have been dropped.
  const wasOvertaken = closingOf(thread) && commentsUntilClosing(signals).at(-1)?.url !== change?.mentionUrl;
  if (wanted && change && !wasOvertaken)
    return judged('already-fixed', closed, wanted, { text: `${change.name} was sent for it.`, url: change.mentionUrl });
  return { ...judged('declined', closed), guessed: true };
}

/** Whether the project wants this issue worked on, by its labels, state, timeline and notices. */
export function judgeIssue(thread: IssueThread, posts: AttributedPost[], ownLabels: LabelTable = {}): Judgement {
  const signals = signalsOf(thread, posts, ownLabels);
  return (
    recordedEnding(signals) ?? (thread.open ? { ...judgeOpen(signals), hint: hintIn(signals) } : judgeClosed(signals))
  );
}
