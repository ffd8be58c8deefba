import { availableParallelism } from 'node:os';
import { GcrError } from '../model/errors.ts';
import { listed } from '../model/words.ts';
import type { Git } from './git.ts';

export interface Conflict {
  path: string;
  /** Both sides have content, so git writes conflict markers, unless the file is binary. */
  twoSided: boolean;
}

export interface Status {
  staged: string[];
  unstaged: string[];
  untracked: string[];
  /** Added with `git add -N`; also among `unstaged`. */
  intended: string[];
  /** Added, and then deleted from the disk. */
  vanished: string[];
  conflicts: Conflict[];
}

/** On a small Linux machine, the threads that git starts to look at files only hold up gcr's other git calls. */
export function threading({ runtime }: Git): string[] {
  return runtime.platform === 'linux' && availableParallelism() <= 2 ? ['-c', 'core.preloadIndex=false'] : [];
}

export async function readStatus(git: Git, { untracked = false } = {}): Promise<Status> {
  const flags = ['-z', '--no-renames', '--ignore-submodules=dirty', `--untracked-files=${untracked ? 'normal' : 'no'}`];
  const entries = (await git.read([...threading(git), 'status', '--porcelain', ...flags])).split('\0');
  const isConflict = (entry: string): boolean => /^(?:U.|.U|AA|DD)/.test(entry);
  const pathsOf = (code: RegExp): string[] =>
    entries.filter((entry) => code.test(entry) && !isConflict(entry)).map((entry) => entry.slice(3));
  return {
    staged: pathsOf(/^[^ ?]/),
    unstaged: pathsOf(/^.[^ ?]/),
    untracked: pathsOf(/^\?\?/),
    intended: pathsOf(/^.A/),
    vanished: pathsOf(/^AD/),
    conflicts: entries
      .filter(isConflict)
      .map((entry) => ({ path: entry.slice(3), twoSided: /^(?:UU|AA)/.test(entry) })),
  };
}

export function refuseConflicts({ conflicts }: Pick<Status, 'conflicts'>): void {
  if (conflicts.length === 0) return;
  throw new GcrError('some files have unresolved conflicts', {
    why: listed(conflicts.map(({ path }) => path)),
    next: "Resolve them and run 'git add' on each.",
  });
}

export function isDirty({ staged, unstaged, conflicts }: Status): boolean {
  return staged.length + unstaged.length + conflicts.length > 0;
}

/** The files at or below these paths of the work tree that git ignores. */
export async function ignoredFiles(git: Git, paths: string[]): Promise<string[]> {
  const listing = await git.read(['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--', ...paths]);
  return listing.split('\0').filter(Boolean);
}

/** The files that git neither tracks nor ignores. */
export async function untrackedFiles(git: Git): Promise<string[]> {
  const listing = await git.read(['ls-files', '-z', '--others', '--exclude-standard']);
  // A name that ends in a slash is a repository of its own.
  return listing.split('\0').filter((path) => path && !path.endsWith('/'));
}
