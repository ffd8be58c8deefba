import { readStatus } from '../../git/status.ts';
import { belongsTo } from '../../model/activity.ts';
import { type Change, type ChangeMessage, isSameAccount } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import {
  type LocalCommit,
  revisionOf,
  uncommittedStep,
  unfinishedStep,
  type WorkTree,
} from '../../model/local-step.ts';
import { nextStep, type Situation, trybotFlags, turnsOnRights } from '../../model/next-step.ts';
import type { Relation } from '../../model/relation.ts';
import { type Step, yours } from '../../model/step.ts';
import { reportIn, saysSomething } from '../../model/test-status.ts';
import { type Comment, isUnanswered, type Thread, WHOLE_CHANGE_PATH } from '../../model/threads.ts';
import type { Project } from '../../services/project/project.ts';
import { newMessages } from '../../services/review/news.ts';
import { readViewer, situationOf } from '../../services/review/situations.ts';
import { readWorkTree } from '../../services/stack/work-tree.ts';
import { type Details, readDetails } from './details.ts';
import { findInHand, type InHand } from './find.ts';

export interface News {
  message: ChangeMessage;
  /** The comments on files that came with it. */
  comments: { comment: Comment; thread: Thread }[];
}

export interface ChangeStatus {
  /** The branch that holds the change, or else the current one if no change is named. */
  branch: string | undefined;
  isCurrentBranch: boolean;
  workTree: WorkTree;
  commit?: Commit;
  relation?: Relation;
  /** Present when the server has the change. */
  details?: Details;
  news: News[];
  /** The command that runs the tests again, if this user may. */
  rerun?: string;
  /** The branch's other changes, newest first. */
  others: { relation: Relation; step: Step }[];
  step: Step;
  /** Set when `step` is that of a change lower in the stack. */
  stepOf?: Relation;
  /** With nothing pending: the closed change that the branch was for. */
  finished?: Change;
  serverFailure?: string;
}

function newsOf({ change, threads = [] }: Details, { user }: Situation): News[] {
  const all = change.review?.messages ?? [];
  const onFiles = threads
    .filter(({ root }) => root.path !== WHOLE_CHANGE_PATH)
    .flatMap((thread) => thread.comments.map((comment) => ({ comment, thread })));
  // A bot's remark is news too. The tests have a place of their own.
  const isNews = (message: ChangeMessage): boolean =>
    saysSomething(message, all) || (!reportIn(message, all) && (message.text !== '' || message.comments > 0));
  const messages = newMessages(change, user).filter(isNews);
  const messageOf = (comment: Comment): ChangeMessage | undefined =>
    messages.findLast((message) => message.comments > 0 && belongsTo(comment, message));
  return messages.map((message) => ({
    message,
    comments: onFiles.filter(({ comment }) => messageOf(comment) === message),
  }));
}

function detailed(situation: Situation, details: Details): Situation {
  const { change, threads, tests, failedJobs, hasMergeConflict, openParent } = details;
  const isOwner = isSameAccount(change.owner, situation.user);
  return {
    ...situation,
    change,
    // They may have been sent from the browser.
    replies: threads?.every(({ drafts }) => drafts.length === 0) ? undefined : situation.replies,
    details: {
      unansweredThreads: isOwner ? threads?.filter((thread) => isUnanswered(thread, change.owner)).length : 0,
      testCommand: tests.state === 'failed' ? failedJobs.flatMap(({ commands }) => commands)[0] : undefined,
      hasMergeConflict,
      openParent,
    },
  };
}

function stepWithoutServer({ work, commit, finished }: InHand, workTree: WorkTree, isCurrent: boolean): Step {
  const edits = isCurrent ? uncommittedStep(workTree, work?.commits.length ?? 0) : undefined;
  const local = unfinishedStep(workTree) ?? edits;
  if (local) return local;
  if (finished)
    return { whose: 'nobody', reason: `change ${finished.number} is ${finished.status}`, next: 'gcr prune' };
  return commit
    ? yours('the server could not be asked', 'gcr doctor')
    : { whose: 'nobody', reason: 'nothing is pending' };
}

type Advice = Pick<ChangeStatus, 'relation' | 'details' | 'news' | 'rerun' | 'others' | 'step' | 'stepOf'>;

async function advise(project: Project, inHand: InHand, workTree: WorkTree | undefined): Promise<Advice> {
  const { relations: stack, commit, change } = inHand;
  const locals = stack.map((relation): LocalCommit => ({ relation, stack, workTree }));
  const local = locals.find(({ relation }) => relation.commit === commit);
  const changes = [change, ...stack.map((relation) => relation.change)].filter((each) => each !== undefined);
  const wantsRights = (other: Change): boolean => turnsOnRights(other) || (other === change && other.status === 'open');
  const [viewer, details] = await Promise.all([
    readViewer(project, [...new Set(changes)], wantsRights),
    change && readDetails(project, change, local !== undefined),
  ]);
  const situation = await situationOf(project, viewer, change, local);
  const step = nextStep(details ? detailed(situation, details) : situation);
  const others: Advice['others'] = [];
  for (const other of locals.filter((each) => each !== local)) {
    const { relation } = other;
    others.push({ relation, step: nextStep(await situationOf(project, viewer, relation.change, other)) });
  }
  const below = others.slice(0, locals.indexOf(local as LocalCommit));
  // Waiting is no step while a change below has one.
  const lower = step.whose === 'reviewers' ? below.find((other) => other.step.whose === 'yours') : undefined;
  const flags = trybotFlags(situation.rights);
  return {
    relation: local?.relation,
    details,
    news: details ? newsOf(details, situation) : [],
    rerun:
      flags && local?.workTree && local.relation.kind === 'same' ? `gcr mail ${flags}${revisionOf(local)}` : undefined,
    others: others.toReversed(),
    step: lower?.step ?? step,
    stepOf: lower?.relation,
  };
}

export async function status(project: Project, typed: string | undefined): Promise<ChangeStatus> {
  const workTree = await readWorkTree(project, await readStatus(project.git, { untracked: true }));
  // In the middle of a rebase, HEAD is not the top of any change.
  const isRebasing = typed === undefined && workTree.unfinished && !project.head.branch;
  const inHand = isRebasing ? { relations: [] } : await findInHand(project, typed);
  const { work, commit, change, finished, serverFailure }: InHand = inHand;
  const isCurrentBranch = isRebasing || (work !== undefined && work.name === project.head.branch);
  const found = { branch: work?.name, isCurrentBranch, workTree, commit, finished, serverFailure };
  if (!change && inHand.relations.length === 0)
    return { ...found, news: [], others: [], step: stepWithoutServer(inHand, workTree, isCurrentBranch) };
  const advice = await advise(project, inHand, isCurrentBranch ? workTree : undefined);
  return { ...found, ...advice, step: unfinishedStep(workTree) ?? advice.step };
}
