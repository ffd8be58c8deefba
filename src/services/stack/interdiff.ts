import { writeBlob } from '../../git/blobs.ts';
import { patchBetween } from '../../git/diffs.ts';
import { editTree, transplant } from '../../git/trees.ts';
import type { Commit } from '../../model/commit.ts';
import type { Project } from '../project/project.ts';

export interface Interdiff {
  /** A unified diff, empty when the two are the same. The message appears as the file COMMIT_MSG. */
  patch: string;
  /** Files where the rebase between the two conflicted; their diff shows how that was resolved. */
  conflicts: string[];
}

/** What differs between two versions of a change, less whatever a rebase brought in. */
export async function interdiff({ git }: Project, older: Commit, newer: Commit): Promise<Interdiff> {
  const moved = await transplant(git, older, newer.parents[0] ?? newer.hash);
  const withMessage = async (tree: string, { message }: Commit): Promise<string> =>
    older.message === newer.message
      ? tree
      : editTree(git, tree, [{ path: 'COMMIT_MSG', mode: '100644', blob: await writeBlob(git, message) }]);
  const [from, to] = await Promise.all([withMessage(moved.tree, older), withMessage(newer.tree, newer)]);
  return { patch: await patchBetween(git, from, to), conflicts: moved.conflicts };
}
