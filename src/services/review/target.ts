import type { QueryOptions } from '../../gerrit/server.ts';
import { findCommit } from '../../git/commits.ts';
import type { Change } from '../../model/change.ts';
import { parseChangeRef } from '../../model/change-ref.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf, isChangeId, isFixup, subjectOf } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';
import { refuseHidden } from '../server/look-up.ts';
import { pairChanges, readPatchSet } from '../server/relations.ts';
import { areOtherWork } from '../server/versions.ts';
import { listCommits, noPendingChange, pickPending, readStack, type Stack, workOf } from '../stack/stack.ts';

/** A short hash can be all digits too, but is at least this long. */
const SHORT_HASH_LENGTH = 7;

export interface ReviewTarget {
  change: Change;
  /** The pending commit of this branch that is the change, if one is. */
  commit: Commit | undefined;
}

async function namedChange(
  project: Project,
  typed: string,
  stack: Stack,
  options: QueryOptions,
): Promise<Change | undefined> {
  const server = connectGerrit(project);
  const number = parseChangeRef(typed)?.number;
  if (number === undefined && !isChangeId(typed)) return undefined;
  if (/^\d+$/.test(typed) && typed.length >= SHORT_HASH_LENGTH && (await findCommit(project.git, typed)))
    return undefined;
  const found = await (number === undefined
    ? server.findChanges([typed], options)
    : server.findByNumber([number], options));
  const change = found.find(({ branch }) => branch === stack.upstream.branch) ?? found[0];
  if (change) return change;
  throw new GcrError(`the server has no change ${number ?? typed}, or hides it from you`, {
    next: "Run 'gcr pending' to list your changes.",
  });
}

/** The changes that a REV, number, URL or Change-Id means; without one, every mailed change of this branch. */
export async function findTargets(
  project: Project,
  typed: string | undefined,
  options: QueryOptions = {},
): Promise<ReviewTarget[]> {
  const stack = await readStack(project);
  const named = typed === undefined ? undefined : await namedChange(project, typed, stack, options);
  if (named) {
    const isHere = named.project === connectGerrit(project).project;
    return [
      { change: named, commit: stack.commits.find(({ message }) => isHere && changeIdOf(message) === named.changeId) },
    ];
  }
  if (stack.commits.length === 0) throw noPendingChange(stack);
  const commits = typed === undefined ? stack.commits : [await pickPending(project, stack, typed)];
  const changes = await connectGerrit(project).findChanges(changeIdsIn(commits), options);
  const paired = await pairChanges(project, workOf(project, stack), changes, commits);
  const targets = commits.flatMap((commit, at) => {
    const change = paired[at];
    return change ? [{ change, commit }] : [];
  });
  if (targets.length > 0) return targets;
  await refuseHidden(project, changeIdsIn(commits), changes);
  throw new GcrError('this change has not been mailed yet', { why: listCommits(commits), next: "Run 'gcr mail'." });
}

export async function findTarget(project: Project, typed: string | undefined, command: string): Promise<ReviewTarget> {
  const targets = await findTargets(project, typed);
  const [only] = targets;
  if (only && targets.length === 1) return only;
  throw new GcrError('several changes are pending, so name the one that you mean', {
    why: targets
      .map(({ change, commit }) => `${change.number} ${commit ? describeCommit(commit) : change.subject}`)
      .reverse()
      .join('\n'),
    next: `Run 'gcr ${command} NUMBER', or give a revision such as HEAD.`,
  });
}

async function doubtAbout(project: Project, { change, commit }: ReviewTarget): Promise<string | undefined> {
  const top = (await readStack(project)).commits.findLast(({ message }) => !isFixup(message));
  if (!top) return undefined;
  if (top.hash !== commit?.hash)
    return `${describeCommit(top)} has not been mailed, and change ${change.number} is below it`;
  if (subjectOf(top.message) === change.subject || !areOtherWork(top, await readPatchSet(project, change.current)))
    return undefined;
  return `${describeCommit(top)} has the Change-Id of change ${change.number}, but may be other work`;
}

/** For an act on a change that the user did not name, and may not have in mind. `named` is the command that names it. */
export async function requireMeantChange(project: Project, target: ReviewTarget, named: string): Promise<void> {
  const doubt = await doubtAbout(project, target);
  if (!doubt) return;
  const { number, subject } = target.change;
  throw new GcrError(doubt, { why: `${number} ${subject}`, next: `If you mean that change, run 'gcr ${named}'.` });
}
