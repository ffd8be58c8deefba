import { existsSync, statSync } from 'node:fs';
import { readRefs } from '../../git/ref-state.ts';
import { anyOperationInProgress, type Operation } from '../../git/repository.ts';
import { closeAbandonedEntry } from '../../journal/journal.ts';
import { acquireLock } from '../../journal/lock.ts';
import { MERGE_STATE, SYNC_STATE, statePath } from '../../journal/store.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { requireHead } from '../stack/stack.ts';
import type { Context } from './context.ts';
import { openProject, type Project } from './project.ts';

/** File times are coarser than the clock. */
const CLOCK_SLACK_MS = 20;

function inProgress(project: Project, operation: Operation): GcrError {
  const isOwn = (name: string): boolean => existsSync(statePath(project, name));
  let next = `Finish it with 'git ${operation} --continue', or give it up with 'git ${operation} --abort'.`;
  if (operation === 'rebase' && isOwn(SYNC_STATE)) {
    next = "Finish it with 'gcr sync --continue', or give it up with 'gcr sync --abort'.";
  } else if (operation === 'merge' && isOwn(MERGE_STATE)) {
    next = "Finish it with 'gcr sync-branch --continue', or give it up with 'git merge --abort'.";
  }
  return new GcrError(`a ${operation === 'am' ? 'git am' : operation} is in progress`, { next });
}

/** Runs `work` as the only gcr that writes to this work tree, on a snapshot that no other gcr has outdated. */
export async function withLock<T>(project: Project, work: (project: Project) => Promise<T>): Promise<T> {
  const { context } = project;
  if (context.dryRun) return work(project);
  const folder = statePath(project);
  const lastActivity = statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const contended = lastActivity >= project.openedAt - CLOCK_SLACK_MS || existsSync(statePath(project, 'lock'));
  const release = await acquireLock(context, statePath(project, 'lock'));
  try {
    return await work(contended ? await openProject(context, { withBase: project.base !== undefined }) : project);
  } finally {
    release();
  }
}

/** Refuses in the middle of a rebase or merge, and tidies up after a gcr that was killed. */
export async function settle(project: Project, publishes = false): Promise<Project> {
  const operation = await anyOperationInProgress(project);
  if (operation) throw inProgress(project, operation);
  if (project.context.dryRun) return project;
  if (!existsSync(statePath(project, SYNC_STATE))) {
    await closeAbandonedEntry(project);
    return project;
  }
  const hasWarned = await (await import('../syncing/finish.ts')).finishAbandonedSync(project);
  if (hasWarned && publishes)
    throw new GcrError('nothing was sent, so that you can read that first', {
      next: 'Run this command again to go on.',
    });
  return openProject(project.context);
}

/** The lock does not hold git back, so after an editor or a question HEAD may be somewhere else. */
export async function requireSameHead({ git, head }: Project): Promise<void> {
  const now = (await readRefs(git)).head;
  if (now.branch === head.branch && now.commit === head.commit) return;
  const back =
    now.branch === head.branch ? '' : `Go back with 'git checkout ${head.branch ?? shortHash(head.commit ?? '')}'. `;
  throw new GcrError('HEAD moved in the meantime, so nothing was changed', { next: `${back}Run the command again.` });
}

/** The frame of every command that moves refs. One that `publishes` does not go on past a warning about a sync. */
export async function exclusively<T>(
  opened: Context | Project,
  work: (project: Project) => Promise<T>,
  { publishes = false } = {},
): Promise<T> {
  const project = 'root' in opened ? opened : await openProject(opened);
  requireHead(project);
  return withLock(project, async (locked) => work(await settle(locked, publishes)));
}
