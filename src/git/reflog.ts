import { PLAIN_LOG } from './commits.ts';
import type { Git } from './git.ts';

export interface ReflogEntry {
  /** Where the ref went. */
  hash: string;
  message: string;
}

/** Newest first; empty where git keeps no log. */
export async function readReflogEntries(git: Git, ref: string, most = 1000): Promise<ReflogEntry[]> {
  const { stdout } = await git.tryRead([
    ...PLAIN_LOG,
    '--walk-reflogs',
    `--max-count=${most}`,
    '--format=%H %gs',
    ref,
    '--',
  ]);
  const lines = stdout.toString().matchAll(/^(\w+) (.*)/gm);
  return Array.from(lines, ([, hash = '', message = '']) => ({ hash, message }));
}
