import { snapshotTree } from '../../git/checkout.ts';
import { findCommit, resolveCommit } from '../../git/commits.ts';
import { branchRef, updateRefs } from '../../git/refs.ts';
import { hasStagedModifications, resetIndex } from '../../git/staging.ts';
import { storeStash } from '../../git/stash.ts';
import { readStatus } from '../../git/status.ts';
import { mergeTrees, sameApartFromSubmodules, treeOf } from '../../git/trees.ts';
import { closeAbandonedEntry, dropOpenEntry } from '../../journal/journal.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { openProject, type Project } from '../project/project.ts';
import { clearSyncState, loadSyncState, type SyncState, saveSyncState, wasReplayed } from './state.ts';

export const WAY_ON = [
  "Edit those files to keep what you want, then run 'gcr sync --continue'.",
  "Or go back to how things were with 'gcr sync --abort'.",
];

/** Records a conflict. */
export async function noteStop(project: Project, state: SyncState): Promise<void> {
  const [head, files] = await Promise.all([resolveCommit(project.git, 'HEAD'), snapshotTree(project, { all: true })]);
  saveSyncState(project, { ...state, stop: { head, files } });
}

export async function keepInStash({ git, context }: Project, stash: string, reason: string): Promise<void> {
  await storeStash(git, stash, 'gcr sync: uncommitted work');
  context.dialog.warn(`${reason} A copy is in 'git stash list'.`);
}

/**
 * git's autostash brings the files back but forgets what was staged. This stages it again, provided that the files
 * are still exactly the carried work, and that the user has not staged any of it since.
 */
async function restoreStaging(project: Project, { head: oldHead, stash }: SyncState, head: string): Promise<void> {
  const { git } = project;
  if (!stash) return;
  const [staged, files, now, restaged] = await Promise.all([
    mergeTrees(git, oldHead, head, `${stash}^2`),
    mergeTrees(git, oldHead, head, stash),
    snapshotTree(project, { all: true }),
    hasStagedModifications(git, head),
  ]);
  // A rebase leaves a submodule's checkout behind, which is no edit of the user's.
  const isCarriedWork = await sameApartFromSubmodules(git, files.tree, now);
  if (isCarriedWork && staged.conflicts.length === 0) {
    if (!restaged) await resetIndex(git, staged.tree);
    return;
  }
  const [headTree, stagedTree, filesTree] = await Promise.all(
    [oldHead, `${stash}^2`, stash].map((at) => treeOf(git, at)),
  );
  // A staged version that differs from the file is the one thing that exists nowhere else.
  if (stagedTree !== headTree && stagedTree !== filesTree)
    await keepInStash(project, stash, 'what you had staged could not be staged again.');
}

/** Ends a sync whose rebase is over, whether it went through or was given up. */
export async function finishSync(project: Project, state: SyncState): Promise<void> {
  const { git } = project;
  const [head, status] = await Promise.all([
    findCommit(git, state.branch ? branchRef(state.branch) : 'HEAD'),
    state.stash ? readStatus(git) : undefined,
  ]);
  if (head !== state.head && wasReplayed(project))
    await updateRefs(
      git.quietly(),
      state.records.map(([name, to]) => ({ name, to })),
      'sync',
    );
  if (status?.conflicts.length && wasReplayed(project)) {
    const conflicts = status.conflicts.map(({ path }) => path);
    if (!state.stashConflict) await noteStop(project, { ...state, conflicts, stashConflict: true });
    throw new GcrError('the commits are rebased, but your uncommitted edits conflict with the new code', {
      why: listed(conflicts),
      next: WAY_ON,
    });
  }
  const isCheckedOut = !state.branch || project.head.branch === undefined || project.head.branch === state.branch;
  if (state.stashConflict)
    project.context.dialog.say("A copy of your edits from before the sync is in 'git stash list'.");
  if (head && isCheckedOut && !status?.conflicts.length) await restoreStaging(project, state, head);
  clearSyncState(project);
}

/** Tidies up after a sync that was killed, or whose rebase was ended with git itself. */
export async function finishAbandonedSync(project: Project): Promise<void> {
  const state = loadSyncState(project);
  // Whatever moved the branch after a sync was given up is not the sync's doing.
  if (state && !wasReplayed(project)) dropOpenEntry(project);
  if (state) await finishSync(project, state);
  await closeAbandonedEntry(await openProject(project.context));
}
