// The one next step of a change, or who is waited for. `gcr status` and `gcr pending` both say what this says.
import { messagesSince } from './activity.ts';
import { type Account, type Change, isSameAccount, nameOf, type Rights } from './change.ts';
import { HOLD_LABEL, holdsOn, waitsForRelease } from './holds.ts';
import {
  exchangeStep,
  type LocalCommit,
  mailObstacle,
  openParentOf,
  revisionOf,
  uncommittedStep,
  unfinishedStep,
} from './local-step.ts';
import { type Step, waiting, yours, yoursOnBranch } from './step.ts';
import { isTestVote, saysSomething, type TestStatus, TRIGGER_LABELS, testStatusOf } from './test-status.ts';

export interface Situation {
  /** Undefined when the server does not have it. */
  change: Change | undefined;
  /** Undefined when no branch of this clone has it. */
  local: LocalCommit | undefined;
  user: Account;
  /** Undefined when not known, and then nothing is advised that takes a right. */
  rights?: Rights;
  /** Drafts that gcr saved. They are held while one says that an edit is made, and the commit lacks it. */
  replies?: 'unsent' | 'held';
  /** It belongs to another project, so it cannot be checked out here. */
  isElsewhere?: boolean;
  /** What only `gcr status` reads. */
  details?: {
    unansweredThreads?: number;
    hasMergeConflict?: boolean;
    openParent?: number;
    /** Runs a test that failed. */
    testCommand?: string;
  };
}

interface OpenChange extends Situation {
  change: Change;
  tests: TestStatus;
  isOwner: boolean;
  openParent: number | undefined;
  /** Who is in Gerrit's attention set. */
  due: { user: boolean; others: boolean };
}

/** For a command that takes a change's number as well as a commit. */
const named = ({ change, local }: OpenChange): string => (local?.workTree ? revisionOf(local) : ` ${change.number}`);

/** For a command that needs the commit, which may first have to be checked out. */
function onBranch({ change, local, isElsewhere }: OpenChange, reason: string, command: string): Step {
  return local
    ? yoursOnBranch(reason, command)
    : yours(reason, `gcr ${isElsewhere ? 'web' : 'change'} ${change.number}`);
}

function byMail(open: OpenChange, reason: string, flags: string): Step {
  const { local } = open;
  return (local && mailObstacle(local)) ?? onBranch(open, reason, `gcr mail ${flags}${local ? revisionOf(local) : ''}`);
}

function threads(open: OpenChange): Step | undefined {
  const { change, due, details } = open;
  const target = named(open);
  if (open.replies === 'held') return yours('it lacks an edit that your reply calls done', `gcr comments${target}`);
  if (open.replies) return yours('your replies are not sent yet', `gcr reply --send${target && ` --change${target}`}`);
  if (!open.isOwner) return due.user ? yours('it awaits your attention', `gcr comments${target}`) : undefined;
  const unanswered = details?.unansweredThreads ?? ((due.user || !due.others) && change.review?.unresolvedThreads);
  return unanswered ? yours('answer the comments', `gcr comments${target}`) : undefined;
}

function failedTests(open: OpenChange): Step {
  const { details } = open;
  if (!details) return yours('the tests failed', `gcr status${named(open)}`);
  const reason = 'the tests failed; mend that and mail again';
  return details.testCommand ? onBranch(open, reason, details.testCommand) : yours(reason, `gcr web${named(open)}`);
}

/** What only the owner should mend. */
function repair(open: OpenChange): Step | undefined {
  const { change, due } = open;
  const { votes = [], submittable } = change.review ?? {};
  if (!open.isOwner) return undefined;
  if (open.tests.state === 'failed' && !submittable) return failedTests(open);
  if (open.details?.hasMergeConflict && !open.openParent)
    return onBranch(open, `it conflicts with ${change.branch}`, 'gcr sync');
  if (change.wip) return byMail(open, 'it is work in progress', '--ready');
  const isOpposed = !submittable && votes.some((vote) => vote.value < 0 && !isTestVote(vote));
  return isOpposed && (due.user || !due.others)
    ? yours('it has a vote against it', `gcr comments --all${named(open)}`)
    : undefined;
}

function hold(open: OpenChange): Step | undefined {
  const holders = holdsOn(open.change).map(({ by }) => by);
  const others = holders.filter((holder) => !isSameAccount(holder, open.user));
  if (others.length > 0) return waiting('hold', `${others.map(nameOf).join(' and ')} to lift the hold`);
  if (holders.length > 0) return byMail(open, 'you put it on hold', `--label ${HOLD_LABEL}=0`);
  return waitsForRelease(open.change) ? waiting('freeze', 'the end of the release freeze') : undefined;
}

const forParent = (number: number): Step => waiting('parent', `its parent, change ${number}, to be merged`);

function submission(open: OpenChange): Step | undefined {
  const { change, rights, openParent, local } = open;
  if (!change.review?.submittable) return undefined;
  if (openParent) return forParent(openParent);
  if (change.review.votes.some(({ label, value }) => label === 'Auto-Submit' && value > 0))
    return waiting('auto-submit', 'Auto-Submit to merge it');
  if (!rights) return waiting('maintainer', 'someone who may submit it');
  if (!rights.maySubmit) return waiting('maintainer', 'a maintainer to submit it');
  const { submitRefusal } = rights;
  if (submitRefusal?.isConflict)
    return onBranch(open, `it is approved, but conflicts with ${change.branch}`, 'gcr sync');
  if (submitRefusal) return waiting('parent', `the changes that would be merged with it (${submitRefusal.text})`);
  return onBranch(open, 'it is approved', `gcr submit${local ? revisionOf(local) : ''}`);
}

/** Someone wrote, and nobody else is due. What is written with a vote is about that vote, which speaks for itself. */
function answer(open: OpenChange): Step | undefined {
  const all = open.change.review?.messages ?? [];
  const last = messagesSince(all, open.user).findLast((message) => saysSomething(message, all));
  const asks = last?.kind === 'review' && last.votes.length === 0 && open.due.user && !open.due.others;
  return asks ? yours(`${nameOf(last.author)} has answered`, `gcr comments${named(open)}`) : undefined;
}

function isApproved({ review }: Change): boolean {
  const hasVote = review?.votes.some(({ label, value }) => label === 'Code-Review' && value > 0) ?? false;
  return hasVote && review?.blockers?.includes('Code-Review') === false;
}

/** The flags of `gcr mail` that start the tests, if this user may. */
export function trybotFlags(rights: Rights | undefined): string | undefined {
  const label = TRIGGER_LABELS.find((trigger) => rights?.labels.includes(trigger));
  return label === 'Commit-Queue' ? '--trybot' : label && `--label ${label}+1`;
}

export function hasTriggerLabel({ review }: Change): boolean {
  return TRIGGER_LABELS.some((label) => review?.labels?.includes(label));
}

function testing(open: OpenChange): Step | undefined {
  const { change, tests } = open;
  if (tests.state === 'running') return waiting('tests', 'the tests to finish', `gcr status --watch${named(open)}`);
  if (tests.state !== 'not-started' || !hasTriggerLabel(change)) return undefined;
  const flags = trybotFlags(open.rights);
  if (flags) return byMail(open, 'the tests have not been started', flags);
  return waiting('maintainer', `a maintainer to start the tests${isApproved(change) ? '' : ', and for a review'}`);
}

function remainder({ change, isOwner, tests, openParent }: OpenChange): Step {
  const hasOpenThreads = Boolean(change.review?.unresolvedThreads);
  if (!isOwner && (change.wip || tests.state === 'failed' || hasOpenThreads))
    return waiting('owner', `its owner, ${nameOf(change.owner)}`);
  if (!isApproved(change)) return waiting('reviewer', 'review');
  if (hasOpenThreads) return waiting('reviewer', 'a reviewer to resolve the open threads');
  if (tests.state === 'not-started') return waiting('tests', 'the tests to start');
  return openParent ? forParent(openParent) : waiting('reviewer', 'a further review');
}

function closed({ status, number, owner }: Change, { local, user }: Situation): Step {
  const step: Step = { whose: 'nobody', reason: `it is ${status}` };
  const isBranchDone = local?.stack.every(({ kind }) => kind === 'merged' || kind === 'abandoned');
  if (isBranchDone && !local?.workTree) return { ...step, next: 'gcr prune' };
  if (status === 'merged') return { ...step, next: local && 'gcr sync', needsBranch: local && true };
  if (isSameAccount(owner, user)) return { ...step, next: `gcr restore ${number}` };
  return isBranchDone ? { ...step, next: 'gcr prune' } : step;
}

function serverStep(change: Change, situation: Situation): Step {
  if (change.status !== 'open') return closed(change, situation);
  const { user, local, details } = situation;
  const attention = change.review?.attention ?? [];
  const isDue = attention.some((account) => isSameAccount(account, user));
  const open: OpenChange = {
    ...situation,
    change,
    tests: testStatusOf(change),
    isOwner: isSameAccount(change.owner, user),
    openParent: local ? openParentOf(local) : details?.openParent,
    due: { user: isDue, others: attention.length > Number(isDue) },
  };
  return (
    threads(open) ?? repair(open) ?? hold(open) ?? submission(open) ?? answer(open) ?? testing(open) ?? remainder(open)
  );
}

export function nextStep(situation: Situation): Step {
  const { change, local } = situation;
  const step =
    (local && exchangeStep(local)) ?? (change ? serverStep(change, situation) : yours('it is not mailed yet'));
  if (!local?.workTree) return step;
  // mail and submit refuse edits. Otherwise they are only the next step of the top commit, when it is in hand.
  const isInHand = situation.details && local.relation === local.stack.at(-1);
  const editsComeFirst = step.whose !== 'nobody' && (step.needsBranch || isInHand);
  const edits = editsComeFirst ? uncommittedStep(local.workTree, local.stack.length) : undefined;
  return unfinishedStep(local.workTree) ?? edits ?? step;
}

/** Whether the advice could turn on the user's rights, which take another request to learn. */
export function turnsOnRights(change: Change): boolean {
  const mayBeStarted = hasTriggerLabel(change) && testStatusOf(change).state === 'not-started';
  return change.status === 'open' && (change.review?.submittable || mayBeStarted);
}
