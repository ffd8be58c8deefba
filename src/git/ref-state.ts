// HEAD and every ref that gcr cares about, from one `git rev-parse`.
import type { Git } from './git.ts';
import { BRANCHES } from './refs.ts';

export interface Head {
  /** Undefined before the first commit. */
  commit: string | undefined;
  /** The short name; undefined when detached. */
  branch: string | undefined;
}

export interface RefState {
  head: Head;
  /** Full name to hash: branches, remote branches, `.mailed` tags and gcr's records of changes. */
  refs: Map<string, string>;
  /** What each refs/remotes/NAME/HEAD points to, after the branch that a `repo` manifest names. */
  defaultBranches: string[];
  /** The merge base of HEAD and the ref that git tracks for it, when that was asked and there is one. */
  base?: { upstream: string; commit: string };
}

const RECORDS = ['mailed', 'base-1', 'target-1', 'taken-1'];
const GLOBS = ['heads/*', 'remotes/*', 'tags/*.mailed', ...RECORDS.map((name) => `gcr/${name}/*`)].map(
  (pattern) => `--glob=refs/${pattern}`,
);

export const REF_QUESTIONS = [
  ...['HEAD', ...GLOBS],
  ...['--symbolic', ...GLOBS],
  ...['--symbolic-full-name', 'HEAD', '--glob=refs/remotes/m/*', '--glob=refs/remotes/*/HEAD'],
];

/** It goes last, since it fails where git tracks nothing. Its answer is both names and then ^hash. */
export const BASE_QUESTION = 'HEAD...@{upstream}';

/** The answer is HEAD's hash, the refs' hashes, their names in the same order, HEAD's name and the defaults. */
export function parseRefState(lines: string[]): RefState {
  const count = lines.findIndex((line) => !/^[0-9a-f]+$/.test(line)) - 1;
  if (count < 0) return { head: { commit: undefined, branch: undefined }, refs: new Map(), defaultBranches: [] };
  const pairs = lines.slice(1, count + 1).map((hash, at): [string, string] => [lines[count + 1 + at] ?? '', hash]);
  const [headName = '', ...rest] = lines.slice(2 * count + 1).filter(Boolean);
  const baseAt = rest.findIndex((line) => line.startsWith('^'));
  const [upstream = '', , base = ''] = baseAt < 0 ? [] : rest.splice(baseAt - 2);
  return {
    head: { commit: lines[0], branch: headName.startsWith(BRANCHES) ? headName.slice(BRANCHES.length) : undefined },
    refs: new Map(pairs.filter(([name]) => !/^refs\/remotes\/.*\/HEAD$/.test(name))),
    defaultBranches: rest,
    base: base ? { upstream, commit: base.slice(1) } : undefined,
  };
}

/** HEAD and the refs as they are now. */
export async function readRefs(git: Git): Promise<RefState> {
  return parseRefState((await git.read(['rev-parse', ...REF_QUESTIONS])).split('\n'));
}
