// Questions about how commits stand to one another.
import { changeIdsOf } from '../model/message.ts';
import { PLAIN_LOG } from './commits.ts';
import type { Git } from './git.ts';
import { BRANCHES } from './refs.ts';

async function answerOf(git: Git, args: string[]): Promise<string | undefined> {
  return (await git.tryRead(args)).stdout.toString().trim() || undefined;
}

export function mergeBase(git: Git, a: string, b: string): Promise<string | undefined> {
  return answerOf(git, ['merge-base', a, b]);
}

/** The newest commit of `head` that `ref` has ever held, by its reflog. */
export function forkPoint(git: Git, ref: string, head: string): Promise<string | undefined> {
  return answerOf(git, ['merge-base', '--fork-point', ref, head]);
}

/** The commits that `revisions` reach, `^` excluding. A missing one is passed over. */
export async function listCommitsIn(git: Git, revisions: string[]): Promise<Set<string>> {
  const input = `${[...new Set(revisions)].join('\n')}\n`;
  return new Set((await git.read(['rev-list', '--ignore-missing', '--stdin'], { input })).split('\n').filter(Boolean));
}

/** How many commits `tip` has that `base` lacks. */
export async function countCommits(git: Git, base: string, tip: string): Promise<number> {
  return base === tip ? 0 : Number(await git.line(['rev-list', '--count', tip, `^${base}`, '--']));
}

/** The commits in `range` whose footer has one of these Change-Ids, by id. The newest wins. */
export async function commitsWithIds(git: Git, ids: string[], range: string[]): Promise<Map<string, string>> {
  if (ids.length === 0) return new Map();
  const args = [
    ...PLAIN_LOG,
    '-z',
    '--reverse',
    '--format=%H%n%B',
    '-F',
    ...ids.map((id) => `--grep=${id}`),
    '--stdin',
  ];
  const found = (await git.read(args, { input: `${range.join('\n')}\n` })).split('\0');
  return new Map(
    found.flatMap((text) => changeIdsOf(text).map((id) => [id, text.slice(0, text.indexOf('\n'))] as const)),
  );
}

/** Whether a commit up to `tip` says that it reverts `commit`, in the words that git and Gerrit write. */
export async function hasRevert(git: Git, commit: string, tip: string): Promise<boolean> {
  return (
    (await git.line(['rev-list', '-1', '-F', `--grep=This reverts commit ${commit}`, tip, `^${commit}`, '--'])) !== ''
  );
}

/** Whether any reflog of this repository reaches the commit, looking no further back than `base`. */
export async function isInAnyReflog(git: Git, commit: string, base: string): Promise<boolean> {
  return (await git.read(['rev-list', '--reflog', `^${base}`, '--'])).includes(commit);
}

export async function refsContaining(git: Git, commit: string, prefix: string): Promise<string[]> {
  return (await git.line(['for-each-ref', '--format=%(refname)', '--contains', commit, prefix])).split('\n');
}

export interface Tracking {
  branch: string;
  upstream: string;
  behind: number;
}

/** How far one branch, or every branch, is behind what git tracks for it. */
export async function readTracking(git: Git, only = ''): Promise<Tracking[]> {
  const format = '--format=%(refname:lstrip=2) %(upstream) %(upstream:track)';
  return (await git.read(['for-each-ref', format, BRANCHES + only])).split('\n').map((line) => {
    const [branch = '', upstream = ''] = line.split(' ');
    return { branch, upstream, behind: Number(/behind (\d+)/.exec(line)?.[1] ?? 0) };
  });
}
