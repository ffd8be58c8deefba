// A reply may be written before its fix, so each that resolves a thread is looked at again before it is published.
import { posix } from 'node:path';
import { changedBetween } from '../../git/changed-files.ts';
import { readStatus } from '../../git/status.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { ACKNOWLEDGED, MESSAGE_PATH, type Thread, WHOLE_CHANGE_PATH } from '../../model/threads.ts';
import type { Project } from '../project/project.ts';
import { readPatchSet } from '../server/relations.ts';
import type { HeldReplies } from '../server/reply-marks.ts';
import { nearestInPlaceOf, samePatch } from '../server/versions.ts';
import { nearbyEditLacking } from './promises.ts';
import type { ReviewTarget } from './target.ts';

const THE_MESSAGE = 'the commit message';

/** The files that the commit or the work tree has edited, and `sent` has not. New ones count beside the change's. */
async function unmailedFiles(project: Project, commit: Commit, sent: Commit): Promise<string[]> {
  const { git } = project;
  const amended = await changedBetween(git, await nearestInPlaceOf(project, sent, commit), commit.tree);
  const { staged, unstaged, untracked } = await readStatus(git, { untracked: true });
  const folders = commit.files.map(({ path }) => posix.dirname(path));
  const beside = untracked.filter((path) => folders.includes(posix.dirname(path)));
  return [...amended.map(({ path }) => path), ...staged, ...unstaged, ...beside];
}

/** If the change is as it was reviewed, no fix can have been mailed, so any edit of what the thread is on may be it. */
async function anyEditLacking(
  project: Project,
  { change, commit }: ReviewTarget,
  { root, drafts }: Thread,
  sent: Commit,
): Promise<string | undefined> {
  const patchSet = change.patchSets.find(({ number }) => number === root.patchSet);
  if (!commit || !patchSet || drafts.every(({ message }) => message === ACKNOWLEDGED)) return undefined;
  const reviewed = await readPatchSet(project, patchSet);
  const isMessageUnfixed = reviewed.message === sent.message;
  const reworded = isMessageUnfixed && commit.message !== sent.message ? THE_MESSAGE : undefined;
  if (root.path === MESSAGE_PATH) return reworded;
  const isOnAll = root.path === WHOLE_CHANGE_PATH;
  if ((isOnAll && !isMessageUnfixed) || !(await samePatch(project, reviewed, sent))) return undefined;
  const files = await unmailedFiles(project, commit, sent);
  return isOnAll ? (files[0] ?? reworded) : files.find((path) => path === root.path);
}

/** Those of `threads` whose fix seems to be in this clone, and not in `sent`, the change's newest patch set. */
export async function awaitingFixes(
  project: Project,
  target: ReviewTarget,
  threads: Thread[],
  sent: Commit,
): Promise<HeldReplies | undefined> {
  const held: HeldReplies = { change: target.change, handles: [], paths: [] };
  for (const thread of threads) {
    const path =
      (await nearbyEditLacking(project, target, thread, sent)) ??
      // A git that cannot merge trees cannot compare versions either.
      (await anyEditLacking(project, target, thread, sent).catch(ignoreFailure));
    if (!path) continue;
    held.handles.push(thread.handle);
    if (!held.paths.includes(path)) held.paths.push(path);
  }
  return held.handles.length > 0 ? held : undefined;
}
