import { snapshotTree } from '../../git/checkout.ts';
import { readCommit } from '../../git/commits.ts';
import { scaffoldCommit } from '../../git/trees.ts';
import type { Change } from '../../model/change.ts';
import { parseChangeRef } from '../../model/change-ref.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import type { Project } from '../../services/project/project.ts';
import { fetchPatchSets } from '../../services/server/fetch.ts';
import { mailedVersions } from '../../services/server/mailed.ts';
import { type Interdiff, interdiff } from '../../services/stack/interdiff.ts';
import { noPendingChange, pickPending, readStack, type Stack, workOf } from '../../services/stack/stack.ts';

export interface Comparison extends Interdiff {
  /** What is compared with what. */
  title: string;
}

async function patchSetCommit(project: Project, change: Change, number: number): Promise<Commit> {
  const patchSet = change.patchSets.find((candidate) => candidate.number === number);
  if (!patchSet)
    throw new GcrError(`change ${change.number} has no patch set ${number}`, {
      next: `Give a number from 1 to ${change.current.number}.`,
    });
  await fetchPatchSets(project, [patchSet]);
  return readCommit(project.git, patchSet.commit);
}

/** The top commit is taken with the uncommitted edits, as `git diff` would show them. */
async function asItStands(project: Project, commit: Commit): Promise<[Commit, string]> {
  const tree = commit.hash === project.head.commit ? await snapshotTree(project, { all: true }) : commit.tree;
  if (tree === commit.tree) return [commit, describeCommit(commit)];
  return [
    { ...commit, tree, hash: await scaffoldCommit(project.git, tree, commit.parents) },
    `${describeCommit(commit)}, with your uncommitted edits`,
  ];
}

async function betweenPatchSets(
  project: Project,
  typed: string | undefined,
  from: number | undefined,
  to: number | undefined,
): Promise<Comparison> {
  const { change, commit } = await (await import('../../services/review/target.ts')).findTarget(
    project,
    typed,
    'diff --change',
  );
  const first = from ?? change.current.number;
  const older = await patchSetCommit(project, change, first);
  const last = to ?? change.current.number;
  const [newer, name] =
    to === undefined && commit
      ? await asItStands(project, commit)
      : [await patchSetCommit(project, change, last), `patch set ${last}`];
  return {
    ...(await interdiff(project, older, newer)),
    title: `patch set ${first} of change ${change.number} to ${name}`,
  };
}

async function sinceLastMail(project: Project, stack: Stack, commit: Commit): Promise<Comparison | undefined> {
  const [mailed] = await mailedVersions(project, workOf(project, stack), changeIdOf(commit.message) ?? '');
  if (!mailed) return undefined;
  const [newer, name] = await asItStands(project, commit);
  return { ...(await interdiff(project, mailed, newer)), title: `the last mail to ${name}` };
}

/** `gcr diff`. What this clone mailed itself is compared without the network. */
export async function diff(
  project: Project,
  typed: string | undefined,
  from?: number,
  to?: number,
): Promise<Comparison[]> {
  if (from !== undefined || (typed !== undefined && parseChangeRef(typed)))
    return [await betweenPatchSets(project, typed, from, to)];
  const stack = await readStack(project);
  if (stack.commits.length === 0) throw noPendingChange(stack);
  const commits = typed === undefined ? stack.commits : [await pickPending(project, stack, typed)];
  const comparisons: Comparison[] = [];
  for (const commit of commits)
    comparisons.push(...[await sinceLastMail(project, stack, commit)].filter((found) => found !== undefined));
  return comparisons.length > 0 ? comparisons : [await betweenPatchSets(project, typed, undefined, undefined)];
}
