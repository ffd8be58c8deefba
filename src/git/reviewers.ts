import { PLAIN_LOG } from './commits.ts';
import type { Git } from './git.ts';

const HISTORY_DEPTH = 1000;

/** The addresses of recent reviewers, the most frequent first. */
export async function readPastReviewers(git: Git): Promise<string[]> {
  const log = await git.read([...PLAIN_LOG, `--max-count=${HISTORY_DEPTH}`, '--format=%B', 'HEAD', '--']);
  const counts = new Map<string, number>();
  for (const [, address = ''] of log.matchAll(/^Reviewed-by:[^<\n]*<([^<>@\s]+@[^<>\s]+)>/gm))
    counts.set(address, (counts.get(address) ?? 0) + 1);
  return [...counts].sort(([a, m], [b, n]) => n - m || (a < b ? -1 : 1)).map(([address]) => address);
}
