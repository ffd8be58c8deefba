// A reply may be written before its fix, so each that resolves a thread is looked at again before it is published.

import { posix } from 'node:path';
import { changedBetween } from '../../git/changed-files.ts';
import { readStatus } from '../../git/status.ts';
import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { lazy } from '../../model/lazy.ts';
import { ACKNOWLEDGED, MESSAGE_PATH, type Thread, WHOLE_CHANGE_PATH } from '../../model/threads.ts';
import type { Project } from '../project/project.ts';
import { readPatchSet } from '../server/relations.ts';
import type { HeldReplies } from '../server/reply-marks.ts';
import { findUnmailedAmends } from '../server/unmailed-amends.ts';
import { differs, nearestInPlaceOf, samePatch } from '../server/versions.ts';
import { nearbyEditLacking } from './promises.ts';
import type { ReviewTarget } from './target.ts';

const THE_MESSAGE = 'the commit message';

/** What this clone has of a change, and its newest patch set has not. */
interface Unmailed {
  files: string[];
  isReworded: boolean;
  /** Empty for the work that is checked out. */
  where: string;
}

async function amendedIn(project: Project, commit: Commit, sent: Commit, where = ''): Promise<Unmailed> {
  const amended = await changedBetween(project.git, await nearestInPlaceOf(project, sent, commit), commit.tree);
  return { files: amended.map(({ path }) => path), isReworded: commit.message !== sent.message, where };
}

/** New files count if they stand beside the change's. */
async function uncommittedFiles({ git }: Project, commit: Commit): Promise<string[]> {
  const { staged, unstaged, untracked } = await readStatus(git, { untracked: true });
  const folders = commit.files.map(({ path }) => posix.dirname(path));
  return [...staged, ...unstaged, ...untracked.filter((path) => folders.includes(posix.dirname(path)))];
}

async function readUnmailed(project: Project, { change, commit }: ReviewTarget, sent: Commit): Promise<Unmailed[]> {
  const all: Unmailed[] = [];
  if (commit) {
    all.push(await amendedIn(project, commit, sent));
    all.push({ files: await uncommittedFiles(project, commit), isReworded: false, where: '' });
  }
  for (const other of await findUnmailedAmends(project, change, commit))
    all.push(await amendedIn(project, other.commit, sent, ` on ${other.holder}`));
  return all;
}

/** Whether what the thread is on is still as it was reviewed, so that no fix can have been mailed. */
async function isUnfixed(project: Project, change: Change, { root }: Thread, sent: Commit): Promise<boolean> {
  const patchSet = change.patchSets.find(({ number }) => number === root.patchSet);
  if (!patchSet) return false;
  const reviewed = await readPatchSet(project, patchSet);
  if (root.path === MESSAGE_PATH) return reviewed.message === sent.message;
  return root.path === WHOLE_CHANGE_PATH
    ? !(await differs(project, reviewed, sent))
    : samePatch(project, reviewed, sent);
}

function editsFor({ root }: Thread, { files, isReworded, where }: Unmailed): string[] {
  const message = isReworded ? [THE_MESSAGE] : [];
  const ofPath = root.path === MESSAGE_PATH ? message : files.filter((path) => path === root.path);
  return (root.path === WHOLE_CHANGE_PATH ? [...files, ...message] : ofPath).map((what) => what + where);
}

/** Those of `threads` whose fix seems to be in this clone, and not in `sent`, the change's newest patch set. */
export async function awaitingFixes(
  project: Project,
  target: ReviewTarget,
  threads: Thread[],
  sent: Commit,
): Promise<HeldReplies | undefined> {
  const held: HeldReplies = { change: target.change, handles: [], paths: [] };
  const unmailed = lazy(() => readUnmailed(project, target, sent));
  const anyEditLacking = async (thread: Thread): Promise<string | undefined> => {
    const claimsFix = thread.drafts.some(({ message }) => message !== ACKNOWLEDGED);
    if (!claimsFix || !(await isUnfixed(project, target.change, thread, sent))) return undefined;
    return (await unmailed()).flatMap((each) => editsFor(thread, each))[0];
  };
  for (const thread of threads) {
    // A git that cannot merge trees cannot compare rebased versions.
    const path =
      (await nearbyEditLacking(project, target, thread, sent)) ?? (await anyEditLacking(thread).catch(ignoreFailure));
    if (!path) continue;
    held.handles.push(thread.handle);
    if (!held.paths.includes(path)) held.paths.push(path);
  }
  return held.handles.length > 0 ? held : undefined;
}
