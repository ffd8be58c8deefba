import type { Change } from './change.ts';
import type { Commit } from './commit.ts';
import { changeIdOf } from './message.ts';

export function changeIdsIn(commits: Commit[]): string[] {
  return [...new Set(commits.flatMap((commit) => changeIdOf(commit.message) ?? []))];
}

export function isUploaded(commit: Commit, change: Change | undefined): boolean {
  return change?.patchSets.some((patchSet) => patchSet.commit === commit.hash) ?? false;
}
