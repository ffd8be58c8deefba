import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Git } from './git.ts';

const PRIVATE_INDEX = ['sparseCheckout', 'splitIndex', 'fsmonitor', 'autocrlf'].flatMap((key) => [
  '-c',
  `core.${key}=false`,
]);

/** Makes a folder in `scratch` hold the files of `commit`, and returns it. A second call rewrites only what differs. */
export async function exportCommit(git: Git, commit: string, scratch: string): Promise<string> {
  const folder = join(scratch, 'tree');
  mkdirSync(folder, { recursive: true });
  const noHooks = ['-c', `core.hooksPath=${join(scratch, 'none')}`];
  await git.read([...PRIVATE_INDEX, ...noHooks, 'read-tree', '--reset', '-u', '--no-recurse-submodules', commit], {
    env: { GIT_INDEX_FILE: join(scratch, 'index'), GIT_WORK_TREE: folder },
  });
  return folder;
}
