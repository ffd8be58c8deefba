// The uncommitted work that a sync carries along.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { snapshotIndex, snapshotTree } from '../../git/checkout.ts';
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
import type { SyncState } from './state.ts';

export async function snapshotWork({ git, root }: Project): Promise<string | undefined> {
  const { conflicts, intended, staged, unstaged } = await readStatus(git);
  refuseConflicts({ conflicts });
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
  if (staged.length + unstaged.length === 0) return undefined;
  const [stash, canCarry] = await Promise.all([createStash(git), canMergeTrees(git)]);
  if (!stash || canCarry) return stash;
  throw new GcrError('carrying uncommitted edits through a sync needs git 2.38 or later', {
    next: "Run 'git stash', 'gcr sync' and 'git stash pop', or upgrade git.",
  });
}

async function keepInStash({ git, context }: Project, stash: string, reason: string): Promise<void> {
  await storeStash(git, stash, 'gcr sync: uncommitted work');
  context.dialog.warn(`${reason} A copy is in 'git stash list'.`);
}

/** Makes the index and the files what they were before the sync. What they hold is gone. */
export async function restoreWork({ git }: Project, { head, stash }: SyncState): Promise<void> {
  await resetFiles(git, stash ?? head);
  if (stash) await resetIndex(git, `${stash}^2`);
}

async function stageAgain(project: Project, oldHead: string, stash: string, head: string): Promise<boolean> {
  const { git } = project;
  const [staged, files, now, restaged] = await Promise.all([
    mergeTrees(git, oldHead, head, `${stash}^2`),
    mergeTrees(git, oldHead, head, stash),
    snapshotTree(project, { all: true }),
    hasStagedModifications(git, head),
  ]);
  // A rebase leaves a submodule's checkout behind, which is no edit of the user's.
  if (staged.conflicts.length > 0 || !(await sameApartFromSubmodules(git, files.tree, now))) return false;
  if (!restaged) await resetIndex(git, staged.tree);
  return true;
}

/**
 * git's autostash brings the files back but forgets what was staged. This stages it again, provided that the files
 * are still exactly the carried work, and that the user has not staged any of it since.
 */
export async function restoreStaging(
  project: Project,
  { head: oldHead, stash }: SyncState,
  head: string,
): Promise<void> {
  if (!stash) return;
  try {
    if (await stageAgain(project, oldHead, stash, head)) return;
  } catch (error) {
    if (!(error instanceof GitTooOld)) throw error;
  }
  const trees = [oldHead, `${stash}^2`, stash].map((revision) => treeOf(project.git, revision));
  const [headTree, stagedTree, filesTree] = await Promise.all(trees);
  // A staged version that differs from the file is the one thing that exists nowhere else.
  if (stagedTree !== headTree && stagedTree !== filesTree)
    await keepInStash(project, stash, 'what you had staged could not be staged again.');
}

/** Going back resets every file, so what was typed or staged since the sync first stopped is put in the stash. */
export async function keepLaterEdits(project: Project, { stop }: SyncState): Promise<void> {
  const { git, head, context } = project;
  if (context.dryRun) return;
  const conflicts = (await readStatus(git)).conflicts.map(({ path }) => path);
  const [before, staged, files] = await Promise.all([
    stop?.files ?? treeOf(git, 'HEAD'),
    snapshotIndex(project, conflicts),
    snapshotTree(project, { all: true }),
  ]);
  if (
    await sameApartFromSubmodules(git, before, files).then(
      (same) => same && sameApartFromSubmodules(git, before, staged),
    )
  )
    return;
  // The commits that were already resolved stay within reach, below the stash.
  const base = await scaffoldCommit(git, before, [head.commit ?? 'HEAD']);
  const stash = await scaffoldCommit(git, files, [base, await scaffoldCommit(git, staged, [base])]);
  await keepInStash(project, stash, 'the edits made since the sync stopped are taken out of the files.');
  if (staged !== before && staged !== files)
    context.dialog.say("What you had staged is in it too: 'git show stash^2'.");
}
