import type { Git } from './git.ts';

export async function pathsBetween(git: Git, from: string, to: string): Promise<string[]> {
  return (await git.read(['diff-tree', '-r', '--name-only', '-z', from, to])).split('\0').filter(Boolean);
}

export function patchBetween(git: Git, from: string, to: string): Promise<string> {
  return git.read(['-c', 'core.quotePath=false', 'diff-tree', '-p', '-M', from, to]);
}

/** git's own diff, with the user's pager and colours. False if it failed. */
export async function pageDiff(git: Git, from: string, to: string): Promise<boolean> {
  return (await git.tryWrite(['diff', `${from}..${to}`, '--'], { terminal: true })).status === 0;
}
