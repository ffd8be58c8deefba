import type { Git } from './git.ts';

export async function readStagedPaths(git: Git): Promise<string[]> {
  const listing = await git.read(['diff', '--cached', '--name-only', '--no-renames', '--no-relative', '-z']);
  return listing.split('\0').filter(Boolean);
}
