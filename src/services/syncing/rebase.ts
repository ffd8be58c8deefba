import { type RebaseResult, replay, stoppedSubject } from '../../git/rebase.ts';
import { operationInProgress } from '../../git/repository.ts';
import { readStatus } from '../../git/status.ts';
import { closeEntry } from '../../journal/journal.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { finishSync, noteStop, WAY_ON } from './finish.ts';
import { MARK_REPLAYED, type SyncState } from './state.ts';

async function conflictAt(project: Project, state: SyncState, result: RebaseResult): Promise<GcrError | undefined> {
  const { git } = project;
  const [{ conflicts, unstaged }, subject] = await Promise.all([readStatus(git), stoppedSubject(git)]);
  if (conflicts.length === 0) {
    if (unstaged.length === 0 || !result.wantsStaging) return undefined;
    return new GcrError('git cannot go on while these files have unstaged edits:', {
      why: listed(unstaged),
      next: "Run 'git add FILE' to make them part of the commit that conflicted, then 'gcr sync --continue'.",
    });
  }
  const paths = conflicts.map(({ path }) => path);
  await noteStop(project, { ...state, conflicts: paths });
  const next = state.stash ? [...WAY_ON, 'Either way, your uncommitted edits come back.'] : WAY_ON;
  return new GcrError(`"${subject}" conflicts in these files:`, { why: listed(paths), next });
}

/** Explains a rebase that has stopped, or wraps the sync up if it has ended. */
export async function afterRebase(project: Project, state: SyncState, result: RebaseResult): Promise<void> {
  const advised = (failure: GcrError, next: string): GcrError => {
    if (failure.next.length === 0) failure.next.push(next);
    return failure;
  };
  if (operationInProgress(project) === 'rebase') {
    const failure = (await conflictAt(project, state, result)) ?? result.failure;
    throw advised(failure, "Mend that and run 'gcr sync --continue', or give up with 'gcr sync --abort'.");
  }
  await finishSync(project, state);
  await closeEntry(project);
  if (!result.ok) throw advised(result.failure, "Nothing was changed. Mend that, then run 'gcr sync' again.");
}

export async function startRebase(
  project: Project,
  state: SyncState,
  onto: string,
  todo: string[],
  keepEmpty: boolean,
): Promise<void> {
  const { head, commentMark } = state;
  const result = await replay(project.git, { head, onto, todo: [...todo, MARK_REPLAYED], keepEmpty, commentMark });
  await afterRebase(project, state, result);
}
