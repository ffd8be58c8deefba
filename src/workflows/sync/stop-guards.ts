// git lets the user commit, reset and check out while a sync waits at a conflict, and would go on from there.
import { findCommit, readCommit, readCommits } from '../../git/commits.ts';
import { pathsBetween } from '../../git/diffs.ts';
import { untrackedInTheWay } from '../../git/in-the-way.ts';
import { wasCutShort, wasResetAtConflict } from '../../git/rebase.ts';
import { readSinceRebaseStep } from '../../git/reflog.ts';
import { branchRef, isAncestor } from '../../git/refs.ts';
import { operationInProgress } from '../../git/repository.ts';
import { pathsToCommit } from '../../git/staging.ts';
import { canMergeTrees, transplant } from '../../git/trees.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf, subjectOf } from '../../model/message.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import type { SyncState } from '../../services/syncing/state.ts';

/** Whether going back would also take back what the user has done since, on this branch or another. */
export function hasGoneOn(project: Project, { branch, head }: SyncState): boolean {
  if (wasCutShort(project)) return false;
  const isElsewhere = project.head.branch !== undefined && project.head.branch !== branch;
  return isElsewhere || (branch !== undefined && project.refs.get(branchRef(branch)) !== head);
}

function leftTheSync(): GcrError {
  return new GcrError('something else was checked out in the middle of the sync, which cannot go on from there', {
    next: "Run 'gcr sync --abort', then 'gcr sync'.",
  });
}

/** Only the commit that conflicted may have been made on `base`, with its own message, and then others beside it. */
async function refuseMovedHead(
  { git }: Project,
  base: string,
  head: string,
  stopped: Commit,
  wasAmended: boolean,
): Promise<void> {
  const [below, made] = await Promise.all([readCommit(git, base), readCommits(git, [head, `^${base}`])]);
  const next = `Run 'git reset --soft ${shortHash(base)}', which keeps your edits, then 'gcr sync --continue'.`;
  if (!(await isAncestor(git, base, head))) {
    if (!wasAmended) throw leftTheSync();
    const what = `the resolution was amended into ${describeCommit(below)}, which is not the commit that conflicted`;
    throw new GcrError(what, { next });
  }
  const nameOf = ({ message }: Commit): string => changeIdOf(message) ?? subjectOf(message);
  if (made.some((commit) => nameOf(commit) === nameOf(stopped))) return;
  throw new GcrError(`the resolution was committed on its own, and not as "${subjectOf(stopped.message)}"`, { next });
}

/** A reset or a stash also takes away the edits that went in cleanly, and unstaging a new file leaves it untracked. */
async function refuseDroppedFiles(project: Project, base: string, stopped: Commit): Promise<void> {
  const { git } = project;
  const wasReset = wasResetAtConflict(project);
  const untracked = await untrackedInTheWay(project, [stopped.hash]);
  if (!wasReset && untracked.length === 0) return;
  if (!(await canMergeTrees(git))) return;
  const [{ tree }, edited] = await Promise.all([transplant(git, stopped, base), pathsToCommit(git, base, true)]);
  const dropped = (await pathsBetween(git, base, tree)).filter(
    (path) => !edited.includes(path) && (wasReset || untracked.includes(path)),
  );
  if (dropped.length === 0) return;
  throw new GcrError(`a reset or a stash has taken the edits of "${subjectOf(stopped.message)}" out of these files:`, {
    why: listed(dropped),
    next: [
      "Stage them with 'git add FILE' if they still have the edits. Otherwise start over with 'gcr sync --abort'.",
      "If you mean to leave those edits out, run 'git rebase --continue'.",
    ],
  });
}

/** Refuses to go on from anywhere but the conflict. */
export async function requireAtStop(project: Project, { stop }: SyncState): Promise<void> {
  const { git, head } = project;
  if (!operationInProgress(project) || wasCutShort(project) || !head.commit) return;
  if (head.branch) throw leftTheSync();
  const [hash, { since, stoppedAt }] = await Promise.all([findCommit(git, 'REBASE_HEAD'), readSinceRebaseStep(git)]);
  // The user may have gone on to a later conflict with git, unseen by gcr.
  const isNoted = !stoppedAt || since.some((entry) => entry.hash === stop?.head);
  const base = isNoted ? stop?.head : stoppedAt;
  if (!hash || !base) return;
  const stopped = await readCommit(git, hash);
  const wasAmended = since[0]?.message.startsWith('commit (amend)') ?? false;
  if (head.commit !== base) return refuseMovedHead(project, base, head.commit, stopped, wasAmended);
  await refuseDroppedFiles(project, base, stopped);
}
