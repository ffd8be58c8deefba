import type { Change } from './change.ts';
import type { Commit } from './commit.ts';
import { changeIdOf } from './message.ts';

export function changeIdsIn(commits: Commit[]): string[] {
  return [...new Set(commits.flatMap((commit) => changeIdOf(commit.message) ?? []))];
}

/** A backport keeps its Change-Id, so the branch is part of a change's identity. */
export function changeFor(commit: Commit, changes: Change[], branch: string): Change | undefined {
  const id = changeIdOf(commit.message);
  return changes.find((change) => change.changeId === id && change.branch === branch);
}

export function isUploaded(commit: Commit, change: Change | undefined): boolean {
  return change?.patchSets.some((patchSet) => patchSet.commit === commit.hash) ?? false;
}
