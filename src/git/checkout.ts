import { copyFileSync, statSync, utimesSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Environment } from '../system/runtime.ts';
import { type Git, gitFailure } from './git.ts';
import { branchRef, updateRefs } from './refs.ts';
import type { Repository } from './repository.ts';
import { withScratchIndex } from './trees.ts';

function copyIndex({ git, gitDir, root }: Repository, copy: string): void {
  const index = resolve(root, git.runtime.env.GIT_INDEX_FILE ?? join(gitDir, 'index'));
  const { atime, mtime } = statSync(index);
  copyFileSync(index, copy);
  // git rereads files as new as the index; a fresh date would hide an edit made in the same instant.
  utimesSync(copy, atime, new Date(mtime.getTime() - 1000));
}

/** Lends a copy of the index or, with `all`, the one that `git commit -a` would record. */
export function withIndexCopy<T>(
  repository: Repository,
  { all }: { all: boolean },
  use: (env: Environment) => Promise<T>,
): Promise<T> {
  return withScratchIndex(async (env) => {
    copyIndex(repository, env.GIT_INDEX_FILE);
    if (all) await repository.git.read(['add', '-u'], { env });
    return use(env);
  });
}

export function writeTree(git: Git, env: Environment): Promise<string> {
  return git.line(['write-tree'], { env });
}

export function snapshotTree(repository: Repository, options: { all: boolean }): Promise<string> {
  return withIndexCopy(repository, options, (env) => writeTree(repository.git, env));
}

/** As `snapshotTree`, with the files at `paths` as they are on disk, be they in conflict or untracked. */
export function snapshotWith(repository: Repository, options: { all: boolean }, paths: string[]): Promise<string> {
  return withIndexCopy(repository, options, async (env) => {
    const input = paths.map((path) => `${path}\0`).join('');
    await repository.git.read(['update-index', '--add', '--remove', '--replace', '-z', '--stdin'], { env, input });
    return writeTree(repository.git, env);
  });
}

/** Takes the index and the files from one commit to another. False, with nothing changed, if an edited file is to move. */
export async function switchFiles(git: Git, from: string, to: string): Promise<boolean> {
  await git.tryWrite(['update-index', '-q', '--refresh']);
  const result = await git.tryWrite(['read-tree', '-m', '-u', from, to]);
  if (result.stderr.includes('.lock')) throw gitFailure(['read-tree'], result);
  return result.status === 0;
}

/** Takes the files alone from tree `from`, which they hold, to `to`. Returns git's complaint if it changed nothing. */
export function replaceFiles(repository: Repository, from: string, to: string): Promise<string | undefined> {
  return withIndexCopy(repository, { all: true }, async (env) => {
    const { status, stderr } = await repository.git.tryWrite(['read-tree', '-m', '-u', from, to], { env });
    return status === 0 ? undefined : stderr.trim();
  });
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
