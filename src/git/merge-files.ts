import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Commit } from '../model/commit.ts';
import type { ProcessResult } from '../system/process.ts';
import { withScratchFolder } from '../system/scratch.ts';
import { readBlobs, writeBlob } from './blobs.ts';
import { readTreeFiles } from './changed-files.ts';
import { type Git, gitFailure } from './git.ts';
import { editTree, mergeTrees, type TreeEdit } from './trees.ts';

export interface MergedText {
  text: string;
  clean: boolean;
}

/** What `commit` would hold on `base`, less those of its hunks that conflict there. */
export function transplantWhatFits(git: Git, commit: Commit, base: string): Promise<string> {
  return applyWhatFits(git, commit.parents[0] ?? base, commit.hash, base);
}

/** The same for the step between any two trees or commits. */
export async function applyWhatFits(git: Git, from: string, to: string, base: string): Promise<string> {
  const { tree, conflicts } = await mergeTrees(git, from, base, to);
  if (conflicts.length === 0) return tree;
  const there = await readTreeFiles(git, base, conflicts);
  const edits: TreeEdit[] = [];
  for (const path of conflicts) {
    const file = there.find((each) => each.path === path) ?? { path, mode: '0', blob: '0'.repeat(tree.length) };
    const [ours, before, theirs] = await readBlobs(
      git,
      [base, from, to].map((at) => `${at}:${path}`),
    );
    const merged = ours && before && theirs && (await mergeFiles(git, { ours, base: before, theirs }, ['--ours']));
    edits.push(merged?.status === 0 ? { ...file, blob: await writeBlob(git, merged.stdout) } : file);
  }
  return editTree(git, tree, edits);
}

function mergeFiles(
  git: Git,
  { ours, base, theirs }: Record<'ours' | 'base' | 'theirs', string | Buffer>,
  flags: string[],
): Promise<ProcessResult> {
  return withScratchFolder((folder) => {
    const files = Object.entries({ ours, base, theirs }).map(([name, content]) => {
      writeFileSync(join(folder, name), content);
      return join(folder, name);
    });
    return git.tryRead(['merge-file', '-p', ...flags, ...files]);
  });
}

export async function mergeText(
  git: Git,
  base: string,
  ours: string,
  theirs: string,
  theirName: string,
): Promise<MergedText> {
  const result = await mergeFiles(git, { ours, base, theirs }, ['-L', 'yours', '-L', 'mailed', '-L', theirName]);
  if (result.status > 127) throw gitFailure(['merge-file'], result);
  return { text: result.stdout.toString(), clean: result.status === 0 };
}
