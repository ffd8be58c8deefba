import type { ReflogEntry } from '../model/reflog.ts';
import { PLAIN_LOG } from './commits.ts';
import type { Git } from './git.ts';
import type { Repository } from './repository.ts';

/** Newest first; empty where git keeps no log. */
export async function readReflogEntries(git: Git, ref: string, most = 2000): Promise<ReflogEntry[]> {
  const args = [...PLAIN_LOG, '--walk-reflogs', `--max-count=${most}`, '--date=unix', '--format=%H %gd %gs', ref, '--'];
  const lines = (await git.tryRead(args)).stdout.toString().matchAll(/^(\w+) \S+@\{(\d+)\} ?(.*)$/gm);
  const entries = Array.from(lines, ([, hash = '', time, message = '']) => ({ hash, time: Number(time), message }));
  const first = entries.at(-1);
  // `git worktree add` writes no message.
  if (ref === 'HEAD' && first?.message === '') first.message = 'checkout: a new work tree';
  return entries;
}

const readings = new WeakMap<Repository['refs'], Map<string, Promise<ReflogEntry[]>>>();

/** The same, read once for each reading of the refs: no entry is added unless one of them moves. */
export function reflogOf({ git, refs }: Repository, ref: string): Promise<readonly ReflogEntry[]> {
  const known = readings.get(refs) ?? new Map<string, Promise<ReflogEntry[]>>();
  const entries = known.get(ref) ?? readReflogEntries(git, ref);
  readings.set(refs, known.set(ref, entries));
  return entries;
}

/** What has moved HEAD since a stopped rebase took its last step, newest first, and where that step left it. */
export async function readSinceRebaseStep(git: Git): Promise<{ since: ReflogEntry[]; stoppedAt?: string }> {
  const reflog = await readReflogEntries(git, 'HEAD', 100);
  const at = reflog.findIndex(({ message }) => /^(?:rebase|pull)\b/.test(message));
  return { since: reflog.slice(0, Math.max(at, 0)), stoppedAt: reflog[at]?.hash };
}
