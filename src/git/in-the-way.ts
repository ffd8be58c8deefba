// git writes over a file that any commit on its way ignores, and in a hard reset over any untracked one, though it may
// be someone's only copy.
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { listed } from '../model/words.ts';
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

/** The untracked files, ignored or not, that stand where these paths are to be written. */
async function untrackedAt({ git, root }: Repository, paths: string[]): Promise<string[]> {
  const taken = [...new Set(paths.flatMap((path) => (path && occupantOf(root, path)) || []))];
  let listing = '';
  while (taken.length > 0)
    listing += await git.read(['ls-files', '-z', '--others', '--', ...taken.splice(0, PATHS_PER_CALL)]);
  // git leaves a repository inside this one alone, and lists it with a slash.
  return listing.split('\0').filter((path) => path && !path.endsWith('/'));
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
  throw new GcrError('these untracked files have the place of files that you deleted, and git would write over them', {
    why: listed(untracked),
    next: "Stage them with 'git add -f FILE' or move them aside, and run the command again.",
  });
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
  return untrackedAt(repository, (await Promise.all(commits.map(lacking))).join('').split('\0'));
}

/** The untracked files, ignored or not, at the paths that these commits edit. */
export async function untrackedEditedBy(repository: Repository, commits: string[]): Promise<string[]> {
  const edited = await repository.git.read(
    ['diff-tree', '--stdin', '-r', '-m', '-z', '--no-commit-id', '--name-only', '--no-renames', '--diff-filter=d'],
    { input: commits.map((commit) => `${commit}\n`).join('') },
  );
  return untrackedAt(repository, edited.split('\0'));
}
