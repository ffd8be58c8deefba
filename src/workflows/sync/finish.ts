import { snapshotTree } from '../../git/checkout.ts';
import { updateRefs } from '../../git/refs.ts';
import { readStatus } from '../../git/status.ts';
import { mergeTrees } from '../../git/trees.ts';
import { closeAbandonedEntry } from '../../journal/journal.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { openProject, type Project } from '../project.ts';
import { clearSyncState, loadSyncState, type SyncState, saveSyncState } from './state.ts';

export const WAY_ON = [
  "Edit those files to keep what you want, then run 'gcr sync --continue'.",
  "Or go back to how things were with 'gcr sync --abort'.",
];

async function keepInStash({ git, context }: Project, stash: string, reason: string): Promise<void> {
  await git.write(['stash', 'store', '-q', '-m', 'gcr sync: uncommitted work', stash]);
  context.dialog.warn(`${reason} A copy is in 'git stash list'.`);
}

/**
 * git's autostash brings the files back but forgets what was staged. This stages it again, provided that the files
 * are still exactly the carried work.
 */
async function restoreStaging(project: Project, { head: oldHead, stash }: SyncState, head: string): Promise<void> {
  const { git } = project;
  if (!stash) return;
  const [staged, files, now, before] = await Promise.all([
    mergeTrees(git, oldHead, head, `${stash}^2`),
    mergeTrees(git, oldHead, head, stash),
    snapshotTree(project, { all: true }),
    git.line(['rev-parse', `${oldHead}^{tree}`, `${stash}^2^{tree}`, `${stash}^{tree}`]),
  ]);
  if (files.tree === now && staged.conflicts.length === 0) return git.write(['read-tree', '--reset', staged.tree]);
  const [headTree, stagedTree, filesTree] = before.split('\n');
  // A staged version that differs from the file is the one thing that exists nowhere else.
  if (stagedTree !== headTree && stagedTree !== filesTree)
    await keepInStash(project, stash, 'what you had staged could not be staged again.');
}

/** Ends a sync whose rebase is over, whether it went through or was given up. */
export async function finishSync(project: Project, state: SyncState): Promise<void> {
  const { git } = project;
  const [tip, status] = await Promise.all([
    git.tryRead(['rev-parse', '--verify', '-q', state.branch ? `refs/heads/${state.branch}` : 'HEAD']),
    state.stash ? readStatus(git) : undefined,
  ]);
  const head = tip.stdout.toString().trim();
  if (head !== state.head)
    await updateRefs(
      git.quietly(),
      state.records.map(([name, to]) => ({ name, to })),
      'sync',
    );
  if (status?.conflicts.length) {
    const conflicts = status.conflicts.map(({ path }) => path);
    saveSyncState(project, { ...state, conflicts, stashConflict: true });
    throw new GcrError('the commits are rebased, but your uncommitted edits conflict with the new code', {
      why: listed(conflicts),
      next: WAY_ON,
    });
  }
  const isCheckedOut = !state.branch || project.head.branch === undefined || project.head.branch === state.branch;
  if (state.stashConflict)
    project.context.dialog.say("A copy of your edits from before the sync is in 'git stash list'.");
  if (head && isCheckedOut) await restoreStaging(project, state, head);
  clearSyncState(project);
}

/** Tidies up after a sync that was killed, or whose rebase was ended with git itself. */
export async function finishAbandonedSync(project: Project): Promise<void> {
  const state = loadSyncState(project);
  if (state) await finishSync(project, state);
  await closeAbandonedEntry(await openProject(project.context));
}
