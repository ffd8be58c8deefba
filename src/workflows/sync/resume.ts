import { snapshotTree } from '../../git/checkout.ts';
import { readCommit } from '../../git/commits.ts';
import { lastStep, putStepBack, resumeRebase, wasCutShort } from '../../git/rebase.ts';
import { branchRef, updateRefs } from '../../git/refs.ts';
import { operationInProgress } from '../../git/repository.ts';
import { resetIndex } from '../../git/staging.ts';
import { scaffoldCommit, treeOf } from '../../git/trees.ts';
import { closeEntry } from '../../journal/journal.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { subjectOf } from '../../model/message.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively, withLock } from '../../services/project/lock.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { stageResolved } from '../../services/stack/conflicts.ts';
import { keepInStash } from '../../services/syncing/finish.ts';
import { afterRebase } from '../../services/syncing/rebase.ts';
import { clearSyncState, loadSyncState, type SyncState } from '../../services/syncing/state.ts';
import { type SyncOutcome, syncProject } from '../../services/syncing/syncing.ts';

function stateOfRebase(project: Project, verb: string): SyncState | undefined {
  const state = loadSyncState(project);
  const operation = operationInProgress(project);
  if (!operation || (state && operation === 'rebase')) return state;
  throw new GcrError(`the ${operation} in progress is not one of gcr's`, { next: `Run 'git ${operation} --${verb}'.` });
}

/** Going back resets every file, so what was edited since the sync stopped is put in the stash first. */
async function keepLaterEdits(project: Project, { stop }: SyncState): Promise<void> {
  const { git } = project;
  const before = stop?.files ?? (await treeOf(git, 'HEAD'));
  const now = await snapshotTree(project, { all: true });
  if (now === before || project.context.dryRun) return;
  const base = await scaffoldCommit(git, before);
  const stash = await scaffoldCommit(git, now, [base, await scaffoldCommit(git, before, [base])]);
  await keepInStash(project, stash, 'the edits made since the sync stopped are taken out of the files.');
}

async function abortRebase(project: Project, state: SyncState): Promise<void> {
  if (project.context.dryRun) return project.context.trace('git rebase --abort');
  await keepLaterEdits(project, state);
  await afterRebase(project, state, await resumeRebase(project.git, 'abort'));
}

/** git ticks a step off before it takes it, so one that was cut short is put back, or going on would leave it out. */
async function repeatLostStep(project: Project): Promise<void> {
  const { git, head, context } = project;
  const step = lastStep(project);
  if (!step || !head.commit || context.dryRun) return;
  const [wanted, top] = await Promise.all([readCommit(git, step.hash), readCommit(git, head.commit)]);
  const isTaken = wanted.author.date === top.author.date && subjectOf(wanted.message) === subjectOf(top.message);
  // A fixup that is made twice changes nothing more.
  if (step.verb === 'fixup' || !isTaken) putStepBack(project, step);
}

/** Goes on after a conflict. With no rebase to go on with, as after a kill, it is a plain sync. */
export async function continueSync(context: Context): Promise<SyncOutcome | undefined> {
  const resumed = await withLock(await openProject(context), async (project) => {
    const state = stateOfRebase(project, 'continue');
    if (!state) return false;
    if (operationInProgress(project) && wasCutShort(project)) {
      // With no resolved conflict to lose, starting over is the surest.
      if (state.conflicts.length === 0) return abortRebase(project, state).then(() => context.dryRun);
      await repeatLostStep(project);
    }
    await stageResolved(project, state.conflicts, 'gcr sync --continue');
    if (!operationInProgress(project)) return false;
    if (context.dryRun) context.trace('git rebase --continue');
    else await afterRebase(project, state, await resumeRebase(project.git, 'continue', state.commentMark));
    return true;
  });
  return resumed ? undefined : exclusively(context, syncProject);
}

/** The rebase is over, so git can no longer abort it; the branch and the carried work are put back by hand. */
async function rewind(project: Project, state: SyncState): Promise<void> {
  const { git, head } = project;
  if (head.branch !== state.branch) {
    throw new GcrError(`the unfinished sync is on ${state.branch ?? 'a detached HEAD'}`, {
      next: 'Switch back to it first.',
    });
  }
  if (state.stop && ![state.stop.head, state.head].includes(head.commit ?? '')) {
    throw new GcrError('the branch has moved since the sync stopped', {
      why: `Going back would throw that work away. Before the sync, it was at ${shortHash(state.head)}.`,
      next: "Run 'gcr sync --continue' to keep things as they are.",
    });
  }
  await keepLaterEdits(project, state);
  await resetIndex(git, state.stash ?? state.head, { files: true });
  await resetIndex(git, state.stash ? `${state.stash}^2` : state.head);
  const records = state.records.filter(([, commit]) => commit).map(([name]) => ({ name, to: null }));
  await updateRefs(
    git,
    [{ name: state.branch ? branchRef(state.branch) : 'HEAD', to: state.head }, ...records],
    'sync --abort',
  );
  if (!project.context.dryRun) clearSyncState(project);
  await closeEntry(project);
}

export async function abortSync(context: Context): Promise<void> {
  await withLock(await openProject(context), async (project) => {
    const state = stateOfRebase(project, 'abort');
    if (state && operationInProgress(project)) await abortRebase(project, state);
    else if (state?.stashConflict) await rewind(project, state);
    else throw new GcrError('no sync is in progress', { next: "To reverse a finished one, run 'gcr undo'." });
  });
}
