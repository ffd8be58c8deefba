import type { Git } from './git.ts';

/** The uncommitted work as a stash commit, whose second parent is the index. Nothing is changed or stored. */
export async function createStash(git: Git): Promise<string | undefined> {
  return (await git.line(['stash', 'create'])) || undefined;
}

export function storeStash(git: Git, stash: string, message: string): Promise<void> {
  return git.write(['stash', 'store', '-q', '-m', message, stash]);
}
