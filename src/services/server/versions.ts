// Compares versions of one change, wherever each of them stands.
import { readCommit } from '../../git/commits.ts';
import { pathsBetween } from '../../git/diffs.ts';
import { mergeText, transplantWhatFits } from '../../git/merge-files.ts';
import { editTree, mergeTrees, scaffoldCommit, transplant } from '../../git/trees.ts';
import { type Commit, isSameIdentity, shareFile } from '../../model/commit.ts';
import { subjectOf } from '../../model/message.ts';
import type { Project } from '../project/project.ts';

export function parentOf(commit: Commit): string {
  return commit.parents[0] ?? commit.hash;
}

/** The tree that `commit` would have in the place of `other`, unless its edits conflict there. */
export async function treeInPlaceOf({ git }: Project, commit: Commit, other: Commit): Promise<string | undefined> {
  if (parentOf(commit) === parentOf(other)) return commit.tree;
  const { tree, conflicts } = await transplant(git, commit, parentOf(other));
  return conflicts.length === 0 ? tree : undefined;
}

/** The same, but a file that conflicts there stays as `commit` has it. */
export async function nearestInPlaceOf({ git }: Project, commit: Commit, other: Commit): Promise<string> {
  const { tree, conflicts } = await transplant(git, commit, parentOf(other));
  const own = commit.files.filter(({ path, status }) => status !== 'deleted' && conflicts.includes(path));
  return own.length === conflicts.length ? editTree(git, tree, own) : commit.tree;
}

/** Whether two commits make the same edits. */
export async function samePatch(project: Project, a: Commit, b: Commit): Promise<boolean> {
  return (await treeInPlaceOf(project, a, b)) === b.tree;
}

/** Whether they differ by more than a rebase. */
export async function differs(project: Project, a: Commit, b: Commit): Promise<boolean> {
  return a.message !== b.message || !(await samePatch(project, a, b));
}

/** Whether the edits of `commit` are all present at `place`. */
export async function isAppliedAt({ git }: Project, commit: Commit, place: Commit): Promise<boolean> {
  const { tree, conflicts } = await transplant(git, commit, place.hash);
  return conflicts.length === 0 && tree === place.tree;
}

export interface Fork {
  base: Commit;
  ours: Commit;
  theirs: Commit;
}

async function holdsTheirCode(project: Project, { base, ours, theirs }: Fork): Promise<boolean> {
  const [before, own] = await Promise.all([base, ours].map((commit) => treeInPlaceOf(project, commit, theirs)));
  if (before === theirs.tree || own === theirs.tree) return true;
  if (!before || !own) return false;
  const { tree, conflicts } = await mergeTrees(project.git, before, own, theirs.tree);
  return conflicts.length === 0 && tree === own;
}

async function holdsTheirMessage({ git }: Project, { base, ours, theirs }: Fork): Promise<boolean> {
  if (theirs.message === base.message || theirs.message === ours.message) return true;
  return (await mergeText(git, base.message, ours.message, theirs.message, 'theirs')).text === ours.message;
}

/** Whether `theirs` names another author than `base`, and than `ours`. Gerrit calls that no change at all. */
export function lacksTheirAuthor({ base, ours, theirs }: Fork): boolean {
  return ![base, ours].some(({ author }) => isSameIdentity(author, theirs.author));
}

/** Whether `ours` already has every edit that `theirs` made since `base`. */
export async function holdsTheirEdits(project: Project, fork: Fork): Promise<boolean> {
  return (await holdsTheirMessage(project, fork)) && holdsTheirCode(project, fork);
}

/**
 * The files in which `ours` is untouched by some edit that `theirs` made since `base`. An edit that the user has
 * reworked, or decided against at a conflict, no longer fits there. One that still fits is simply missing.
 */
export async function filesLackingTheirEdits(
  project: Project,
  base: Commit | undefined,
  ours: Commit,
  theirs: Commit,
): Promise<string[]> {
  const { git } = project;
  const start = base ? await nearestInPlaceOf(project, base, theirs) : parentOf(theirs);
  const edits = await readCommit(git, await scaffoldCommit(git, theirs.tree, [await scaffoldCommit(git, start)]));
  return pathsBetween(git, ours.hash, await transplantWhatFits(git, edits, ours.hash));
}

/** With no file and not even the subject in common, only the Change-Id says that two commits are one change. */
export function areOtherWork(a: Commit, b: Commit): boolean {
  if (a.files.length === 0 || b.files.length === 0 || subjectOf(a.message) === subjectOf(b.message)) return false;
  return !shareFile(a, b);
}
