// Builds and merges trees and commits in the object store alone. No ref, index or file of the user's changes.
import { join } from 'node:path';
import type { Commit } from '../model/commit.ts';
import { GcrError } from '../model/errors.ts';
import type { Environment } from '../system/runtime.ts';
import { withScratchFolder } from '../system/scratch.ts';
import { type Git, gitFailure } from './git.ts';

export interface NewCommit extends Pick<Commit, 'tree' | 'parents' | 'message'> {
  author?: Commit['author'];
  sign?: boolean;
  env?: Environment;
}

export function createCommit(git: Git, { tree, parents, message, author, sign, env }: NewCommit): Promise<string> {
  const authorship = author && {
    GIT_AUTHOR_NAME: author.name,
    GIT_AUTHOR_EMAIL: author.email,
    GIT_AUTHOR_DATE: `@${author.date}`,
  };
  const args = ['commit-tree', sign ? '-S' : '--no-gpg-sign', ...parents.flatMap((parent) => ['-p', parent]), tree];
  return git.line(['-c', 'i18n.commitEncoding=UTF-8', ...args], { input: message, env: { ...authorship, ...env } });
}

/** Gerrit takes no commit twice. Counting the patch sets keeps the date, and so the hash, apart within one second. */
export function afresh(patchSetCount: number): Pick<NewCommit, 'env'> {
  return { env: { GIT_COMMITTER_DATE: `@${Math.floor(Date.now() / 1000) + patchSetCount} +0000` } };
}

/** A commit that exists only to give git a tree with an ancestry. */
export function scaffoldCommit(
  git: Git,
  tree: string,
  parents: string[] = [],
  message = 'scaffold\n',
): Promise<string> {
  const author = { name: 'gcr', email: 'gcr@invalid', date: '1000000000 +0000' };
  const env = { GIT_COMMITTER_NAME: author.name, GIT_COMMITTER_EMAIL: author.email };
  return createCommit(git, { tree: `${tree}^{tree}`, parents, message, author, env });
}

export function treeOf(git: Git, revision: string): Promise<string> {
  return git.line(['rev-parse', `${revision}^{tree}`]);
}

/** What a first commit is compared with. */
export function emptyTree(git: Git): Promise<string> {
  return git.line(['hash-object', '-t', 'tree', '--stdin'], { input: '' });
}

export async function sameApartFromSubmodules(git: Git, tree: string, other: string): Promise<boolean> {
  if (tree === other) return true;
  return (await git.tryRead(['diff-tree', '-r', '--quiet', '--ignore-submodules=all', tree, other])).status === 0;
}

export interface Merged {
  /** With conflict markers in the files that conflict. */
  tree: string;
  conflicts: string[];
}

export class GitTooOld extends GcrError {
  constructor() {
    super('this step needs git 2.38 or later', { next: 'Upgrade git.' });
  }
}

export async function canMergeTrees(git: Git): Promise<boolean> {
  return (await git.tryRead(['merge-tree', '--write-tree', 'HEAD', 'HEAD'])).status === 0;
}

/** Applies the step from `base` to `theirs` on top of `ours`. Each is a tree or a commit. */
export async function mergeTrees(git: Git, base: string, ours: string, theirs: string): Promise<Merged> {
  if (base === ours || base === theirs) {
    return { tree: await treeOf(git, base === ours ? theirs : ours), conflicts: [] };
  }
  // merge-tree takes a base of our choosing only from git 2.40, so the ancestry is made to say it.
  const root = await scaffoldCommit(git, base);
  const sides = await Promise.all([ours, theirs].map((side) => scaffoldCommit(git, side, [root])));
  const args = ['merge-tree', '--write-tree', '--name-only', '--no-messages', '-z', ...sides];
  const result = await git.tryRead(args);
  if (result.status === 129) throw new GitTooOld();
  const [tree, ...conflicts] = result.stdout.toString().split('\0').filter(Boolean);
  if (!tree || result.status > 1) throw gitFailure(args, result);
  return { tree, conflicts };
}

/**
 * The trees that the descendants of commit `base` would have if it held `tree`, from one git. The list ends before the
 * first conflict, and is empty before git 2.39.
 */
export async function mergeIntoEach(git: Git, base: string, tree: string, descendants: string[]): Promise<string[]> {
  const edited = await scaffoldCommit(git, tree, [base]);
  const input = descendants.map((commit) => `${edited} ${commit}\n`).join('');
  const { stdout } = await git.tryRead(['merge-tree', '--stdin', '--name-only', '--no-messages'], { input });
  return Array.from(stdout.toString().matchAll(/1\0(\w+)\0\0/gy), ([, merged = '']) => merged);
}

/** What `commit` would hold if it stood on `base` instead of its own parent. */
export function transplant(git: Git, commit: Commit, base: string): Promise<Merged> {
  return mergeTrees(git, commit.parents[0] ?? base, base, commit.hash);
}

export function withScratchIndex<T>(use: (env: { GIT_INDEX_FILE: string }) => Promise<T>): Promise<T> {
  return withScratchFolder((folder) => use({ GIT_INDEX_FILE: join(folder, 'index') }));
}

export interface TreeEdit {
  path: string;
  /** '0' removes the path. */
  mode: string;
  blob: string;
}

export function editTree(git: Git, tree: string, entries: TreeEdit[]): Promise<string> {
  return withScratchIndex(async (env) => {
    await git.read(['read-tree', tree], { env });
    const input = entries.map(({ path, mode, blob }) => `${mode} ${blob}\t${path}\0`).join('');
    await git.read(['update-index', '-z', '--index-info'], { env, input });
    return git.line(['write-tree'], { env });
  });
}
