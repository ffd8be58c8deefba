import type { Hunk } from '../model/line-map.ts';
import type { Git } from './git.ts';
import { parseHunks } from './hunks.ts';

export interface FileMove {
  /** Undefined when the file is gone. */
  path: string | undefined;
  hunks: Hunk[];
}

const PLAIN =
  '--no-color --no-ext-diff --no-textconv --no-relative --inter-hunk-context=0 --ignore-cr-at-eol --text -U0 -M'.split(
    ' ',
  );

/**
 * What became of each file of `commit` in the work tree, by its old path. An unchanged file is left out.
 * A rename is seen only if both names are among `paths`.
 */
export async function readFileMoves(git: Git, commit: string, paths: string[]): Promise<Map<string, FileMove>> {
  const args = [
    '-c',
    'diff.autoRefreshIndex=true',
    'diff',
    '--raw',
    '--no-abbrev',
    '--full-index',
    '-z',
    '-p',
    ...PLAIN,
    commit,
    '--',
    ...paths,
  ];
  const output = await git.read(args, { env: { GIT_DIFF_OPTS: undefined } });
  // The listing comes first and names the files unquoted. Each patch is found by the blob that it starts from.
  const end = output.indexOf('\0\0');
  const tokens = output.slice(0, end < 0 ? undefined : end).split('\0');
  const patches = output.slice(end + 2).split('\ndiff --git ');
  const moves = new Map<string, FileMove>();
  for (let entry = tokens.shift(); entry; entry = tokens.shift()) {
    const [, , oldBlob, , status = ''] = entry.split(' ');
    const oldPath = tokens.shift() ?? '';
    const path = status.startsWith('R') ? tokens.shift() : status === 'D' ? undefined : oldPath;
    const at = patches.findIndex((patch) => patch.includes(`\nindex ${oldBlob}..`));
    moves.set(oldPath, { path, hunks: at < 0 ? [] : parseHunks(patches.splice(at, 1)[0] ?? '') });
  }
  return moves;
}

/** The files that were renamed between two commits, or between one and the work tree: new names by old ones. */
export async function readRenames(git: Git, from: string, to?: string): Promise<Map<string, string>> {
  const command = to ? ['diff-tree', '-r', from, to] : ['diff-index', from];
  const listing = await git.read([...command, '-M', '--diff-filter=R', '--name-status', '-z', '--']);
  const renames = listing.matchAll(/R\d+\0([^\0]+)\0([^\0]+)\0/g);
  return new Map(Array.from(renames, ([, old = '', fresh = '']) => [old, fresh]));
}
