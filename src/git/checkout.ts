import { copyFileSync, statSync, utimesSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { listed } from '../model/words.ts';
import { type Git, gitFailure } from './git.ts';
import { branchRef, updateRefs } from './refs.ts';
import type { Repository } from './repository.ts';
import { resetIndex } from './staging.ts';
import { mergeTrees, withScratchIndex } from './trees.ts';

function copyIndex({ git, gitDir, root }: Repository, copy: string): void {
  const index = resolve(root, git.runtime.env.GIT_INDEX_FILE ?? join(gitDir, 'index'));
  const { atime, mtime } = statSync(index);
  copyFileSync(index, copy);
  // git rereads files as new as the index; a fresh date would hide an edit made in the same instant.
  utimesSync(copy, atime, new Date(mtime.getTime() - 1000));
}

/** The tree of the index or, with `all`, the one that `git commit -a` would record. */
export function snapshotTree(repository: Repository, { all }: { all: boolean }): Promise<string> {
  return withScratchIndex(async (env) => {
    copyIndex(repository, env.GIT_INDEX_FILE);
    if (all) await repository.git.read(['add', '-u'], { env });
    return repository.git.line(['write-tree'], { env });
  });
}

export class EditsInTheWay extends GcrError {
  constructor(paths: string[]) {
    super('your uncommitted edits are in the way, so nothing was changed', {
      why: listed(paths),
      next: "Commit them with 'gcr change -a' or set them aside with 'git stash -u', then run the command again.",
    });
  }
}

/**
 * Takes the index and the files from commit `from` to commit `to`, with uncommitted edits carried along, or changes
 * nothing. HEAD stays. Doing it twice is the same as doing it once, so a killed command can be rerun.
 */
export async function moveCheckout(repository: Repository, from: string, to: string): Promise<void> {
  const { git } = repository;
  if (from === to) return;
  await git.tryWrite(['update-index', '-q', '--refresh']);
  const plain = await git.tryWrite(['read-tree', '-m', '-u', from, to]);
  if (plain.status === 0) return;
  if (plain.stderr.includes('.lock')) throw gitFailure(['read-tree'], plain);

  // Some file has both edits and a move to make, so each layer is merged on its own.
  const [staged, files] = await Promise.all([false, true].map((all) => snapshotTree(repository, { all })));
  if (!staged || !files) return;
  const [newStaged, newFiles] = await Promise.all([
    mergeTrees(git, from, to, staged),
    mergeTrees(git, from, to, files),
  ]);
  const conflicts = [...new Set([...newStaged.conflicts, ...newFiles.conflicts])];
  if (conflicts.length > 0) throw new EditsInTheWay(conflicts);
  await withScratchIndex(async (env) => {
    copyIndex(repository, env.GIT_INDEX_FILE);
    await git.read(['add', '-u'], { env });
    const moved = await git.tryWrite(['read-tree', '-m', '-u', files, newFiles.tree], { env });
    if (moved.status !== 0) throw new EditsInTheWay([moved.stderr.trim()]);
  });
  await resetIndex(git, newStaged.tree);
}

/** Puts HEAD on a branch, or else detaches it at the commit, and leaves the index and the files alone. */
export function pointHead(
  git: Git,
  { branch, commit }: { branch?: string; commit: string },
  reason: string,
): Promise<void> {
  if (!branch) return updateRefs(git, [{ name: 'HEAD', to: commit }], reason);
  return git.write(['symbolic-ref', '-m', `gcr ${reason}`, 'HEAD', branchRef(branch)]);
}
