import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gitFailure, HOOKS_DONE } from '../../git/git.ts';
import { operationInProgress } from '../../git/repository.ts';
import { readStatus } from '../../git/status.ts';
import { closeEntry } from '../../journal/journal.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import type { Environment } from '../../system/runtime.ts';
import { withScratchFolder } from '../../system/scratch.ts';
import type { Project } from '../project/project.ts';
import { finishSync, noteStop, WAY_ON } from './finish.ts';
import { MARK_REPLAYED, type SyncState } from './state.ts';

const OWN_TODO = [
  'rebase.autoSquash=false',
  'rebase.updateRefs=false',
  'rebase.missingCommitsCheck=ignore',
  'rebase.rebaseMerges=false',
];

async function conflictAt(project: Project, state: SyncState, said: string): Promise<GcrError | undefined> {
  const { git } = project;
  const [{ conflicts, unstaged }, stopped] = await Promise.all([
    readStatus(git),
    git.tryRead(['log', '-1', '--no-show-signature', '--format=%s', 'REBASE_HEAD', '--']),
  ]);
  if (conflicts.length === 0) {
    if (unstaged.length === 0 || !said.includes('git add')) return undefined;
    return new GcrError('git cannot go on while these files have unstaged edits:', {
      why: listed(unstaged),
      next: "Run 'git add FILE' to make them part of the commit that conflicted, then 'gcr sync --continue'.",
    });
  }
  const paths = conflicts.map(({ path }) => path);
  await noteStop(project, { ...state, conflicts: paths });
  const next = state.stash ? [...WAY_ON, 'Either way, your uncommitted edits come back.'] : WAY_ON;
  return new GcrError(`"${stopped.stdout.toString().trim()}" conflicts in these files:`, { why: listed(paths), next });
}

/** Runs `git rebase` until it ends or stops, and wraps the sync up if it ends. */
export async function driveRebase(
  project: Project,
  state: SyncState,
  args: string[],
  env: Environment = {},
): Promise<void> {
  const settings = state.commentMark ? [...OWN_TODO, `core.commentChar=${state.commentMark}`] : OWN_TODO;
  const command = [...settings.flatMap((setting) => ['-c', setting]), 'rebase', ...args];
  const result = await project.git.tryWrite(command, { env: { ...HOOKS_DONE, GIT_EDITOR: 'true', ...env } });
  if (operationInProgress(project) === 'rebase') {
    const failure =
      (await conflictAt(project, state, result.stdout.toString() + result.stderr)) ?? gitFailure(command, result);
    if (failure.next.length === 0)
      failure.next.push("Mend that and run 'gcr sync --continue', or give up with 'gcr sync --abort'.");
    throw failure;
  }
  await finishSync(project, state);
  await closeEntry(project);
  if (result.status === 0) return;
  const failure = gitFailure(command, result);
  if (failure.next.length === 0) failure.next.push("Nothing was changed. Mend that, then run 'gcr sync' again.");
  throw failure;
}

/** Replays `todo` on `onto` with git's own rebase, so that git's commands work on a conflict too. */
export function startRebase(
  project: Project,
  state: SyncState,
  onto: string,
  todo: string[],
  keepEmpty: boolean,
): Promise<void> {
  return withScratchFolder((folder) => {
    const file = join(folder, 'todo');
    writeFileSync(file, `${[...todo, MARK_REPLAYED].join('\n')}\n`);
    const args = ['-q', '-i', '--autostash', `--empty=${keepEmpty ? 'keep' : 'drop'}`, '--onto', onto, state.head];
    return driveRebase(project, state, args, { GIT_SEQUENCE_EDITOR: 'cp "$GCR_TODO"', GCR_TODO: file });
  });
}
