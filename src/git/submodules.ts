import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { FileChange } from '../model/commit.ts';
import { Git } from './git.ts';
import { isAncestor } from './refs.ts';
import type { Repository } from './repository.ts';

export function isSubmodule({ root }: Repository, path: string): boolean {
  return existsSync(join(root, path, '.git'));
}

/** Whether the edit points a checked-out submodule at an ancestor of where it was, or at what it held before a fetch. */
export async function rollsBack(
  repository: Repository,
  { path, mode, status, blob, oldBlob }: FileChange,
): Promise<boolean> {
  if (mode !== '160000' || status !== 'modified' || !isSubmodule(repository, path)) return false;
  return isAncestor(new Git(repository.git.runtime, join(repository.root, path)), blob, oldBlob);
}
