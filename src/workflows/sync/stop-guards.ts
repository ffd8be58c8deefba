// What the user may have done with git while a sync waited at a conflict, after which going on would lose work.
import { findCommit, readCommit } from '../../git/commits.ts';
import { pathsBetween } from '../../git/diffs.ts';
import { wasCutShort } from '../../git/rebase.ts';
import { readReflogEntries } from '../../git/reflog.ts';
import { pathsToCommit } from '../../git/staging.ts';
import { canMergeTrees, transplant } from '../../git/trees.ts';
import { describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { subjectOf } from '../../model/message.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../../services/project/project.ts';
import type { SyncState } from '../../services/syncing/state.ts';

/** At a conflict HEAD is still the commit below, so `git commit --amend` there puts the edits into the wrong one. */
export async function refuseAmendedBase(project: Project, { stop, stashConflict }: SyncState): Promise<void> {
  const { git, head } = project;
  if (!stop || stashConflict || !head.commit || head.commit === stop.head) return;
  const [below, top] = await Promise.all([readCommit(git, stop.head), readCommit(git, head.commit)]);
  const [latest] = await readReflogEntries(git, 'HEAD', 1);
  if (top.parents.join() !== below.parents.join() || !latest?.message.startsWith('commit (amend)')) return;
  throw new GcrError(
    `the resolution was amended into ${describeCommit(below)}, which is not the commit that conflicted`,
    {
      next: `Run 'git reset --soft ${shortHash(stop.head)}', which keeps your edits, then 'gcr sync --continue'.`,
    },
  );
}

/** git lets a branch be checked out in the middle of a rebase, and would then go on, or back, on that branch. */
export function hasLeftRebase(project: Project): boolean {
  return project.head.branch !== undefined && !wasCutShort(project);
}

export function refuseLeftRebase(project: Project): void {
  if (!hasLeftRebase(project)) return;
  throw new GcrError(
    `${project.head.branch} was checked out in the middle of the sync, which cannot go on from there`,
    {
      next: "Run 'gcr sync --abort', then 'gcr sync'.",
    },
  );
}

/** `git reset` at a conflict also unstages the files that went in cleanly. */
export async function refuseDroppedFiles({ git, head }: Project, { stop }: SyncState): Promise<void> {
  const stopped = await findCommit(git, 'REBASE_HEAD');
  if (!stopped || !stop || head.commit !== stop.head || !(await canMergeTrees(git))) return;
  const commit = await readCommit(git, stopped);
  const [{ tree, conflicts }, staged] = await Promise.all([
    transplant(git, commit, stop.head),
    pathsToCommit(git, stop.head, true),
  ]);
  const kept = new Set([...conflicts, ...staged]);
  const dropped = (await pathsBetween(git, stop.head, tree)).filter((path) => !kept.has(path));
  if (dropped.length === 0) return;
  throw new GcrError(`these files did not conflict, but have lost the edits of "${subjectOf(commit.message)}":`, {
    why: listed(dropped),
    next: [
      "Stage them with 'git add FILE' if they still have the edits. Otherwise start over with 'gcr sync --abort'.",
      "If you mean to leave those edits out, run 'git rebase --continue'.",
    ],
  });
}
