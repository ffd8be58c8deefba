// The uncommitted work that a sync carries along.

import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { sparingAssumedUnchanged } from '../../git/assumed-unchanged.ts';
import { snapshotTree, snapshotWith } from '../../git/checkout.ts';
import { refuseStashingOver, untrackedEditedBy, untrackedInTheWay } from '../../git/in-the-way.ts';
import { commitsToCome } from '../../git/rebase.ts';
import { hasStagedModifications, resetFiles, resetIndex } from '../../git/staging.ts';
import { createStash, storeStash } from '../../git/stash.ts';
import { readStatus, refuseConflicts } from '../../git/status.ts';
import {
  canMergeTrees,
  GitTooOld,
  mergeTrees,
  sameApartFromSubmodules,
  scaffoldCommit,
  treeOf,
} from '../../git/trees.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { untrackAgain } from '../stack/swept-in.ts';
import type { SyncState } from './state.ts';

export async function snapshotWork(project: Project): Promise<Pick<SyncState, 'stash' | 'vanished'>> {
  const { git, root } = project;
  const status = await readStatus(git);
  const { intended, staged, unstaged, vanished } = status;
  refuseConflicts(status);
  if (intended.length > 0) {
    throw new GcrError("git cannot carry files along that were added with 'git add -N'", {
      why: listed(intended),
      next: "Run 'git add' on them, then 'gcr sync'.",
    });
  }
  const submodules = staged.filter((path) => existsSync(join(root, path, '.git')));
  if (submodules.length > 0) {
    throw new GcrError('git cannot carry a staged submodule along', {
      why: listed(submodules),
      next: "Commit it with 'gcr change' or unstage it with 'git reset PATH', then run 'gcr sync'.",
    });
  }
  if (staged.length + unstaged.length === 0) return {};
  await refuseStashingOver(project, status);
  const [stash, canCarry] = await Promise.all([createStash(git), canMergeTrees(git)]);
  if (!stash || canCarry) return { stash, vanished };
  throw new GcrError('carrying uncommitted edits through a sync needs git 2.38 or later', {
    next: "Run 'git stash', 'gcr sync' and 'git stash pop', or upgrade git.",
  });
}

async function keepInStash({ git, context }: Project, stash: string, reason: string): Promise<void> {
  await storeStash(git, stash, 'gcr sync: uncommitted work');
  context.dialog.warn(`${reason} A copy is in 'git stash list'.`);
}

/** Makes the index and the files what they were before the sync. What they hold is gone. */
export async function restoreWork(project: Project, { head, stash }: SyncState): Promise<void> {
  const { git } = project;
  await sparingAssumedUnchanged(project, head, () => resetFiles(git, stash ?? head));
  if (stash) await resetIndex(git, `${stash}^2`);
}

async function stageAgain(
  project: Project,
  { head: oldHead, vanished = [] }: SyncState,
  stash: string,
  head: string,
): Promise<boolean> {
  const { git, root } = project;
  const [staged, files, now, restaged] = await Promise.all([
    mergeTrees(git, oldHead, head, `${stash}^2`),
    mergeTrees(git, oldHead, head, stash),
    snapshotTree(project, { all: true }),
    hasStagedModifications(git, head),
  ]);
  // A rebase leaves a submodule's checkout behind, which is no edit of the user's.
  if (staged.conflicts.length > 0 || !(await sameApartFromSubmodules(git, files.tree, now))) return false;
  if (restaged) return true;
  await resetIndex(git, staged.tree);
  for (const path of vanished) rmSync(join(root, path), { force: true });
  return true;
}

/**
 * git's autostash brings the files back but forgets what was staged. This stages it again, provided that the files
 * are still exactly the carried work, and that the user has not staged any of it since.
 */
export async function restoreStaging(project: Project, state: SyncState, head: string): Promise<void> {
  const { head: oldHead, stash } = state;
  if (!stash) return;
  try {
    if (await stageAgain(project, state, stash, head)) return;
  } catch (error) {
    if (!(error instanceof GitTooOld)) throw error;
  }
  const trees = [oldHead, `${stash}^2`, stash].map((revision) => treeOf(project.git, revision));
  const [headTree, stagedTree, filesTree] = await Promise.all(trees);
  // A staged version that differs from the file is the one thing that exists nowhere else.
  if (stagedTree !== headTree && stagedTree !== filesTree)
    await keepInStash(project, stash, 'what you had staged could not be staged again.');
}

export function inTheWayBack(project: Project, { head, stash }: SyncState): Promise<string[]> {
  return untrackedInTheWay(project, stash ? [head, stash] : [head]);
}

/** Going back resets every file, so the stash gets what was typed or staged since the sync first stopped. */
export async function keepLaterEdits(project: Project, state: SyncState): Promise<void> {
  const { git, head, context, root } = project;
  if (context.dryRun) return;
  await untrackAgain(project);
  const [since, { conflicts }, untracked] = await Promise.all([
    state.stop?.files ?? treeOf(git, 'HEAD'),
    readStatus(git),
    inTheWayBack(project, state),
  ]);
  const [staged, files] = await Promise.all([
    snapshotWith(
      project,
      { all: false },
      conflicts.map(({ path }) => path),
    ),
    snapshotWith(project, { all: true }, untracked),
  ]);
  const isAsItWas = (tree: string): Promise<boolean> => sameApartFromSubmodules(git, since, tree);
  if (untracked.length === 0 && (await isAsItWas(files)) && (await isAsItWas(staged))) return;
  // The commits that were already resolved stay within reach, below the stash.
  const base = await scaffoldCommit(git, since, [head.commit ?? 'HEAD']);
  const stash = await scaffoldCommit(git, files, [base, await scaffoldCommit(git, staged, [base])]);
  await keepInStash(project, stash, 'the edits made since the sync stopped are taken out of the files.');
  if (staged !== since && staged !== files) context.dialog.say("What you had staged is in it too: 'git show stash^2'.");
  if (untracked.length > 0)
    context.dialog.say(`So are these untracked files, which were in the way:\n${listed(untracked)}`);
  for (const path of untracked) rmSync(join(root, path));
}

/** A file that the sync has yet to bring back is off the disk, and an editor that has it open may save it again. */
export async function refuseFilesInTheWay(project: Project, { stash }: SyncState): Promise<void> {
  const paths = await untrackedEditedBy(project, [...commitsToCome(project), ...(stash ? [stash] : [])]);
  if (paths.length === 0) return;
  throw new GcrError('these untracked files are in the way of files that the sync has yet to bring back:', {
    why: listed(paths),
    next: "Move them aside, then run 'gcr sync --continue'.",
  });
}
