import { snapshotTree } from '../../git/checkout.ts';
import { readEditLines } from '../../git/diffs.ts';
import { scaffoldCommit } from '../../git/trees.ts';
import type { Project } from '../../services/project/project.ts';
import type { Stack } from '../../services/stack/stack.ts';
import { undoneCommitWith } from '../../services/stack/undoing.ts';

/**
 * Whether the commit to be made has some edit of the undone commit whose message is `saved`. If not, it is other work,
 * and that Change-Id would send it to the wrong change.
 */
export async function remakesUndoneCommit(
  project: Project,
  stack: Stack,
  saved: string,
  all: boolean,
): Promise<boolean> {
  const { git } = project;
  const undone = await undoneCommitWith(project, saved);
  if (!undone) return false;
  const fresh = await scaffoldCommit(git, await snapshotTree(project, { all }), [stack.head]);
  const edits = await readEditLines(git, [undone.hash, fresh]);
  const now = new Set(edits.get(fresh));
  return (edits.get(undone.hash) ?? []).some((line) => now.has(line));
}
