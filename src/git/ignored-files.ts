// git refuses to overwrite an untracked file unless it is ignored, though an ignored one may be someone's only copy.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { listed } from '../model/words.ts';
import type { Git } from './git.ts';
import type { Repository } from './repository.ts';

/** The files at or below these paths of the work tree that git ignores. */
export async function ignoredFiles(git: Git, paths: string[]): Promise<string[]> {
  const listing = await git.read(['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--', ...paths]);
  return listing.split('\0').filter(Boolean);
}

export class IgnoredInTheWay extends GcrError {
  constructor(paths: string[]) {
    super('git would write over these ignored files, so nothing was changed', {
      why: listed(paths),
      next: 'Move them aside, or delete them if they are not needed, and run the command again.',
    });
  }
}

/** Keeps a command line within what Windows allows. */
const PATHS_PER_CALL = 100;

/** Refuses if taking the files from commit `from` to any of `commits` would write over an ignored file. */
export async function refuseOverwritingIgnored(
  { git, root }: Repository,
  from: string,
  commits: string[],
): Promise<void> {
  const added = await git.read(
    ['diff-tree', '--stdin', '-r', '-z', '--no-commit-id', '--name-only', '--no-renames', '--diff-filter=A'],
    { input: commits.map((commit) => `${commit} ${from}\n`).join('') },
  );
  const taken = [...new Set(added.split('\0'))].filter((path) => path && existsSync(join(root, path)));
  const ignored: string[] = [];
  while (taken.length > 0) ignored.push(...(await ignoredFiles(git, taken.splice(0, PATHS_PER_CALL))));
  if (ignored.length > 0) throw new IgnoredInTheWay(ignored);
}
