import type { Git } from './git.ts';

export const BRANCHES = 'refs/heads/';

export function branchRef(name: string): string {
  return BRANCHES + name;
}

export interface RefUpdate {
  name: string;
  /** Null deletes the ref. */
  to: string | null;
  /** When given, the update fails unless the ref is still here; null means that it must not exist. */
  from?: string | null;
}

function instruction({ name, to, from }: RefUpdate): string {
  if (to === null) return `delete ${name}${from ? ` ${from}` : ''}`;
  return from === null ? `create ${name} ${to}` : `update ${name} ${to}${from ? ` ${from}` : ''}`;
}

/** All of the updates happen, or none. 'HEAD' means HEAD itself, never the branch behind it. */
export async function updateRefs(git: Git, updates: RefUpdate[], reason: string): Promise<void> {
  if (updates.length === 0) return;
  const lines = updates.map(instruction);
  const input = `start\n${lines.join('\n')}\ncommit\n`;
  await git.write(['update-ref', '--no-deref', '-m', `gcr ${reason}`, '--stdin'], { input });
  for (const line of lines) git.runtime.trace(`  ${line}`);
}

export async function isAncestor(git: Git, ancestor: string, descendant: string): Promise<boolean> {
  return (await git.tryRead(['merge-base', '--is-ancestor', ancestor, descendant])).status === 0;
}

/** Branch refs that some work tree has checked out. */
export async function checkedOutBranches(git: Git): Promise<Set<string>> {
  const listing = await git.read(['worktree', 'list', '--porcelain']);
  return new Set([...listing.matchAll(/^branch (.+)$/gm)].map(([, ref = '']) => ref));
}

export async function isValidBranchName(git: Git, name: string): Promise<boolean> {
  if (name.startsWith('-') || name === '@' || name.toUpperCase() === 'HEAD') return false;
  return (await git.tryRead(['check-ref-format', branchRef(name)])).status === 0;
}
