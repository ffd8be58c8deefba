// Carries out a plan of absorb-plan.ts. The lines are put in by position, since a merge refuses neighbouring edits.
import { readBlobs, writeBlob } from '../../git/blobs.ts';
import type { Git } from '../../git/git.ts';
import { editTree, type TreeEdit } from '../../git/trees.ts';
import { applySplices, type Splice } from '../../model/absorption.ts';
import type { Commit } from '../../model/commit.ts';
import type { Project } from '../project/project.ts';
import type { AbsorbedEdit, AbsorbPlan, FileVersion } from './absorb-plan.ts';
import { type Delta, deltaBetween } from './edits.ts';
import { type CommitEdit, rebuildCommits } from './rebuild.ts';
import { keepRewrite, type Rewrite } from './rewrite.ts';
import type { Stack } from './stack.ts';

/** The files that `commit` touches, with `edits` made in them. */
async function editedFiles(git: Git, commit: Commit, edits: AbsorbedEdit[]): Promise<TreeEdit[]> {
  const splices = new Map<FileVersion, Splice[]>();
  for (const { version, splice } of edits.flatMap(({ steps }) => steps)) {
    if (version.commit === commit) splices.set(version, [...(splices.get(version) ?? []), splice]);
  }
  const files: TreeEdit[] = [];
  for (const [{ file }, ofFile] of splices) {
    const [content = Buffer.alloc(0)] = await readBlobs(git, [file.blob]);
    files.push({ path: file.path, mode: file.mode, blob: await writeBlob(git, applySplices(content, ofFile)) });
  }
  return files;
}

/** Call it under the lock. `stage` gets the new top commit's tree once the check has passed. */
export async function absorbEdits(
  project: Project,
  stack: Stack,
  { edits }: AbsorbPlan,
  stage: (tree: string) => Promise<void>,
): Promise<Project> {
  const { git } = project;
  const gains = new Map<string, Delta[]>();
  const commitEdits = new Map<string, CommitEdit>();
  const edited = new Map<string, TreeEdit>();
  for (const commit of stack.commits) {
    for (const { path } of commit.files) edited.delete(path);
    const files = await editedFiles(git, commit, edits);
    for (const file of files) edited.set(file.path, file);
    if (edited.size > 0)
      commitEdits.set(commit.hash, { finalTree: await editTree(git, commit.tree, [...edited.values()]) });
    const own = edits.filter(({ target }) => target === commit);
    if (own.length === 0) continue;
    const withOwn = await editTree(git, commit.tree, await editedFiles(git, commit, own));
    gains.set(commit.hash, [await deltaBetween(git, commit.hash, withOwn)]);
  }
  const commits = await rebuildCommits(project, stack.commits, commitEdits);
  const prepare = (): Promise<void> => stage(commits.at(-1)?.tree ?? stack.head);
  const rewrite: Rewrite = { command: 'change --absorb', kind: 'commit', commits, gains, prepare };
  return keepRewrite(project, stack, rewrite);
}
