import { copyFileSync, existsSync, statSync, utimesSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Git } from './git.ts';
import { withScratchIndex } from './trees.ts';

/** The tree that `git commit -a` would commit. The user's index is left as it is. */
export async function treeOfTrackedFiles(git: Git): Promise<string> {
  const index = resolve(git.cwd, await git.line(['rev-parse', '--git-path', 'index']));
  return withScratchIndex(async (env) => {
    if (existsSync(index)) {
      copyFileSync(index, env.GIT_INDEX_FILE);
      // git trusts a file's time stamp only if it is older than the index.
      const { atime, mtime } = statSync(index);
      utimesSync(env.GIT_INDEX_FILE, atime, mtime);
    }
    await git.read(['-c', 'core.splitIndex=false', 'add', '-u'], { env });
    return git.line(['write-tree'], { env });
  });
}
