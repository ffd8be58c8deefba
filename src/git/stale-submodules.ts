import { join } from 'node:path';
import { PLAIN_LOG } from './commits.ts';
import { Git } from './git.ts';
import { isAncestor } from './refs.ts';
import type { Repository } from './repository.ts';

async function isStale({ git, root }: Repository, path: string, recorded: string): Promise<boolean> {
  const submodule = new Git(git.runtime, join(root, path));
  const current = (await submodule.tryRead(['rev-parse', 'HEAD'])).stdout.toString().trim();
  if (!current || current === recorded) return false;
  if (await isAncestor(submodule, current, recorded)) return true;
  // The recorded commit may not be fetched yet, or be no descendant.
  const history = await git.read([
    ...PLAIN_LOG,
    '--format=',
    '--raw',
    '--no-abbrev',
    '--ignore-submodules=none',
    'HEAD',
    '--',
    path,
  ]);
  return history.includes(current);
}

/** The submodules that are checked out at a commit which the branch has left behind. */
export async function staleSubmodules(repository: Repository): Promise<string[]> {
  const listing = await repository.git.read(['diff-files', '--raw', '-z', '--ignore-submodules=dirty']);
  const stale: string[] = [];
  for (const [, recorded = '', path = ''] of listing.matchAll(/:160000 160000 (\w+) \w+ M\0([^\0]+)\0/g)) {
    if (await isStale(repository, path, recorded)) stale.push(path);
  }
  return stale;
}
