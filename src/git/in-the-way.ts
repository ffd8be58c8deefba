// git writes over a file that any commit on its way ignores, and in a hard reset over any untracked one, though it may
// be someone's only copy.
import { existsSync, lstatSync } from 'node:fs';
import { join, posix } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { listed } from '../model/words.ts';
import type { Git } from './git.ts';
import type { Repository } from './repository.ts';
import { ignoredFiles, type Status } from './status.ts';

export class FilesInTheWay extends GcrError {
  constructor(paths: string[]) {
    super('git would write over these untracked or ignored files, so nothing was changed', {
      why: listed(paths),
      next: 'Move them aside, or delete them if they are not needed, and run the command again.',
    });
  }
}

/** Keeps a command line within what Windows allows. */
const PATHS_PER_CALL = 100;

/** What is on disk where `path` is to be written: something of that name, or a file in the place of a folder. */
function occupantOf(root: string, path: string): string | undefined {
  const names = path.split('/');
  for (let depth = 1; depth <= names.length; depth++) {
    const prefix = names.slice(0, depth).join('/');
    const found = lstatSync(join(root, prefix), { throwIfNoEntry: false });
    if (!found) return undefined;
    if (prefix === path || !found.isDirectory()) return prefix;
  }
  return undefined;
}

async function listFiles(git: Git, kind: '--others' | '--cached', paths: string[]): Promise<string[]> {
  let listing = '';
  for (let at = 0; at < paths.length; at += PATHS_PER_CALL)
    listing += await git.read(['ls-files', '-z', kind, '--', ...paths.slice(at, at + PATHS_PER_CALL)]);
  // A name that ends in a slash is a repository of its own, which git does not delete.
  return listing.split('\0').filter((path) => path && !path.endsWith('/'));
}

/** git lists no file of a repository inside this one, and yet writes over it. */
function isInInnerRepository(root: string, path: string): boolean {
  const folder = posix.dirname(path);
  return folder !== '.' && (existsSync(join(root, folder, '.git')) || isInInnerRepository(root, folder));
}

/** The untracked files, ignored or not, that stand where these paths are to be written. */
async function untrackedAt({ git, root }: Repository, paths: string[]): Promise<string[]> {
  const taken = [...new Set(paths.flatMap((path) => (path && occupantOf(root, path)) || []))];
  const inner = taken.filter((path) => isInInnerRepository(root, path) && !lstatSync(join(root, path)).isDirectory());
  const [others, tracked] = await Promise.all([listFiles(git, '--others', taken), listFiles(git, '--cached', inner)]);
  return [...new Set([...others, ...inner.filter((path) => !tracked.includes(path))])];
}

/** Refuses if taking the files from commit `from` to any of `commits` would write over an untracked file. */
export async function refuseOverwritingFiles(repository: Repository, from: string, commits: string[]): Promise<void> {
  const added = await repository.git.read(
    ['diff-tree', '--stdin', '-r', '-z', '--no-commit-id', '--name-only', '--no-renames', '--diff-filter=A'],
    { input: commits.map((commit) => `${commit} ${from}\n`).join('') },
  );
  const untracked = await untrackedAt(repository, added.split('\0'));
  if (untracked.length > 0) throw new FilesInTheWay(untracked);
}

/** git stashes edits with a hard reset, which brings a deleted file back over whatever has taken its place. */
export async function refuseStashingOver(repository: Repository, { staged, unstaged }: Status): Promise<void> {
  const found = await untrackedAt(repository, [...staged, ...unstaged]);
  // After `git rm --cached`, git does carry an ignored file along.
  const kept = found.filter((path) => staged.includes(path)).slice(0, PATHS_PER_CALL);
  const carried = kept.length > 0 ? await ignoredFiles(repository.git, kept) : [];
  const untracked = found.filter((path) => !carried.includes(path));
  if (untracked.length === 0) return;
  throw new GcrError(
    'these untracked files have the place of files that you deleted or took out of git, which would write over them',
    {
      why: listed(untracked),
      next: "Commit your edits, or stage these with 'git add -f FILE', or move them aside. Then run the command again.",
    },
  );
}

/** The untracked files, ignored or not, that a hard reset to any of `commits` would write over. */
export async function untrackedInTheWay(repository: Repository, commits: string[]): Promise<string[]> {
  const lacking = (commit: string): Promise<string> =>
    repository.git.read([
      'diff-index',
      '--cached',
      '-z',
      '--name-only',
      '--no-renames',
      '--diff-filter=D',
      commit,
      '--',
    ]);
  const deleted = repository.git.read(['diff-files', '-z', '--name-only', '--diff-filter=DU']);
  return untrackedAt(repository, (await Promise.all([deleted, ...commits.map(lacking)])).join('').split('\0'));
}

/** The untracked files, ignored or not, at the paths that these commits edit. */
export async function untrackedEditedBy(repository: Repository, commits: string[]): Promise<string[]> {
  const edited = await repository.git.read(
    ['diff-tree', '--stdin', '-r', '-m', '-z', '--no-commit-id', '--name-only', '--no-renames', '--diff-filter=d'],
    { input: commits.map((commit) => `${commit}\n`).join('') },
  );
  return untrackedAt(repository, edited.split('\0'));
}
