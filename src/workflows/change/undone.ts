import { snapshotTree } from '../../git/checkout.ts';
import { readEditLines } from '../../git/diffs.ts';
import { scaffoldCommit } from '../../git/trees.ts';
import type { Commit } from '../../model/commit.ts';
import { repeatsEdits } from '../../model/edit-lines.ts';
import type { Lineage } from '../../services/message/finishing.ts';
import type { Project } from '../../services/project/project.ts';
import type { Stack } from '../../services/stack/stack.ts';
import { undoneCommitWith } from '../../services/stack/undoing.ts';

/**
 * Whose Change-Id a new commit gets, when the message that waited for it has been given another subject. That of an
 * undone commit would send other work to the wrong change, so it goes only with half of that commit's edits.
 */
export async function lineageAfter(
  project: Project,
  stack: Stack,
  saved: string,
  options: { all?: boolean; message?: string },
): Promise<Lineage> {
  const undone = await undoneCommitWith(project, saved);
  if (!undone) return {};
  if (await remakes(project, stack, undone, options.all ?? false)) return { previous: saved };
  // In the editor, the old Change-Id stood there already.
  return options.message === undefined ? { newId: true } : {};
}

async function remakes(project: Project, stack: Stack, undone: Commit, all: boolean): Promise<boolean> {
  const { git } = project;
  const fresh = await scaffoldCommit(git, await snapshotTree(project, { all }), [stack.head]);
  const edits = await readEditLines(git, [undone.hash, fresh]);
  return repeatsEdits(edits.get(fresh), edits.get(undone.hash));
}
