// What a rebase takes along when the user's settings say so: other branches, and notes.
import { BRANCHES, branchRef, checkedOutBranches, type RefUpdate } from '../../git/refs.ts';
import type { Commit } from '../../model/commit.ts';
import type { Project } from '../project/project.ts';

/** Under rebase.updateRefs, the branches that point at these commits and that no work tree has checked out. */
export async function followingBranches({ git, config, refs, head }: Project, commits: Commit[]): Promise<string[]> {
  if (!config.flag('rebase.updaterefs')) return [];
  const hashes = new Set(commits.map(({ hash }) => hash));
  const names = [...refs].flatMap(([name, hash]) =>
    name.startsWith(BRANCHES) && name !== branchRef(head.branch ?? '') && hashes.has(hash) ? name : [],
  );
  const inUse = names.length > 0 ? await checkedOutBranches(git) : new Set();
  return names.filter((name) => !inUse.has(name));
}

/** `successors` gives for each old commit the one that has its place. */
export function branchMoves({ refs }: Project, names: string[], successors: Map<string, string>): RefUpdate[] {
  return names.flatMap((name) => {
    const from = refs.get(name);
    const to = from && successors.get(from);
    return to && to !== from ? { name, from, to } : [];
  });
}
