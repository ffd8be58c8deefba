import { sparingAssumedUnchanged } from '../../git/assumed-unchanged.ts';
import { readCommit } from '../../git/commits.ts';
import { writeLocalConfig } from '../../git/config.ts';
import { lastStep, neverBegan, putStepBack, quitRebase, resumeRebase, wasCutShort } from '../../git/rebase.ts';
import { branchRef, updateRefs } from '../../git/refs.ts';
import { operationInProgress } from '../../git/repository.ts';
import { discardEntry } from '../../journal/anchors.ts';
import { closeEntry, dropOpenEntry, unfinishedEntry } from '../../journal/journal.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { subjectOf } from '../../model/message.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively, withLock } from '../../services/project/lock.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { branchChosenBy } from '../../services/server/target.ts';
import { stageResolved } from '../../services/stack/conflicts.ts';
import { lastEntry, undoLast } from '../../services/stack/undoing.ts';
import { atStashConflict, finishSync } from '../../services/syncing/finish.ts';
import { afterRebase, putWorkBack } from '../../services/syncing/rebase.ts';
import { clearSyncState, forgetReplay, loadSyncState, type SyncState } from '../../services/syncing/state.ts';
import { type SyncOutcome, syncProject } from '../../services/syncing/syncing.ts';
import { keepLaterEdits, refuseFilesInTheWay, restoreWork } from '../../services/syncing/uncommitted.ts';
import { hasGoneOn, requireAtStop } from './stop-guards.ts';

function stateOfRebase(project: Project, verb: string): SyncState | undefined {
  const state = loadSyncState(project);
  const operation = operationInProgress(project);
  if (!operation || (state && operation === 'rebase')) return state;
  throw new GcrError(`the ${operation} in progress is not one of gcr's`, { next: `Run 'git ${operation} --${verb}'.` });
}

async function abortRebase(project: Project, state: SyncState): Promise<void> {
  if (project.context.dryRun) return project.context.trace('git rebase --abort');
  await keepLaterEdits(project, state);
  forgetReplay(project);
  if (neverBegan(project)) return putWorkBack(project, state).then(() => finishSync(project, state));
  const result = await sparingAssumedUnchanged(project, state.head, () => resumeRebase(project.git, 'abort'));
  await afterRebase(project, state, result);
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
  let branch: string | undefined;
  const resumed = await withLock(await openProject(context), async (project) => {
    const state = stateOfRebase(project, 'continue');
    if (!state) return false;
    branch = branchChosenBy(state.settings ?? []);
    if (operationInProgress(project) && wasCutShort(project)) {
      // With no resolved conflict to lose, starting over is the surest.
      if (state.conflicts.length === 0) return abortRebase(project, state).then(() => context.dryRun);
      await repeatLostStep(project);
    }
    await requireAtStop(project, state);
    await stageResolved(project, state.conflicts, 'gcr sync --continue');
    if (!operationInProgress(project)) return false;
    await refuseFilesInTheWay(project, state);
    if (context.dryRun) context.trace('git rebase --continue');
    else await afterRebase(project, state, await resumeRebase(project.git, 'continue', state.commentMark));
    return true;
  });
  return resumed ? undefined : exclusively(context, (project) => syncProject(project, { branch }));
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
  await restoreWork(project, state);
  const moves = new Map(unfinishedEntry(project)?.refs.map(({ name, before }) => [name, before]));
  moves.set(state.branch ? branchRef(state.branch) : 'HEAD', state.head);
  await updateRefs(
    git,
    Array.from(moves, ([name, to]) => ({ name, to })),
    'sync --abort',
  );
  const settings = unfinishedEntry(project)?.settings ?? [];
  await writeLocalConfig(
    git,
    settings.map(({ key, before }) => [key, before]),
  );
  if (!project.context.dryRun) clearSyncState(project);
  await closeEntry(project);
}

/** A backport or a reland made the branch that it stopped on, and that goes too. */
async function abortWholly(project: Project, state: SyncState): Promise<void> {
  const entry = unfinishedEntry(project);
  await abortRebase(project, state);
  if (!entry || entry.head.before.branch === state.branch || project.context.dryRun) return;
  await undoLast(await openProject(project.context));
  // A redo would bring back an empty branch.
  await discardEntry(project, lastEntry(project, 'redo'), 'redo');
}

/** Going back would also take back what the user has done on the branch since, so the rebase is only forgotten. */
async function quit(project: Project, { stash }: SyncState): Promise<void> {
  await quitRebase(project.git);
  if (project.context.dryRun) return;
  clearSyncState(project);
  dropOpenEntry(project);
  if (stash) project.context.dialog.warn("your uncommitted edits from before the sync are in 'git stash list'.");
}

/** Returns false where the user had gone on with other work, which is left as it is. */
export async function abortSync(context: Context): Promise<boolean> {
  return withLock(await openProject(context), async (project) => {
    const state = stateOfRebase(project, 'abort');
    if (state && operationInProgress(project)) {
      if (hasGoneOn(project, state)) return quit(project, state).then(() => false);
      return abortWholly(project, state).then(() => true);
    }
    const stopped = state && (await atStashConflict(project, state));
    if (stopped) return rewind(project, stopped).then(() => true);
    throw new GcrError('no sync is in progress', { next: "To reverse a finished one, run 'gcr undo'." });
  });
}
