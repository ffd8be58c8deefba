import { posix } from 'node:path';
import type { Git } from './git.ts';

/** The files of a commit that lie directly in one of `folders`, fit the glob `name` and have a line that matches. */
export async function filesMatching(
  git: Git,
  commit: string,
  { folders, name, line }: { folders: string[]; name: string; line: RegExp },
): Promise<string[]> {
  const globs = folders.map((folder) => `:(glob)${posix.join(folder.replace(/[*?[\\]/g, '\\$&'), name)}`);
  const search = ['grep', '-l', '-z', '--no-color', '-E', '-e', line.source, commit, '--', ...globs];
  const { stdout } = await git.tryRead(search, { env: { GIT_LITERAL_PATHSPECS: undefined } });
  return stdout
    .toString()
    .split('\0')
    .filter(Boolean)
    .map((found) => found.slice(commit.length + 1));
}

/** Whether this address authored a commit in the history of `tip`, leaving out that of `searched`. */
export async function hasCommitBy(git: Git, email: string, tip: string, searched?: string): Promise<boolean> {
  const range = searched ? [tip, `^${searched}`] : [tip];
  return (
    (await git.line(['rev-list', '--ignore-missing', '-1', '-F', '-i', `--author=<${email}>`, ...range, '--'])) !== ''
  );
}

/** The files of the work tree that git neither tracks nor ignores. */
export async function untrackedFiles(git: Git): Promise<string[]> {
  return (await git.read(['ls-files', '-z', '--others', '--exclude-standard'])).split('\0').filter(Boolean);
}

/** The lines of a commit's Go files that match. */
export async function goLinesMatching(
  git: Git,
  commit: string,
  line: RegExp,
): Promise<{ path: string; text: string }[]> {
  const search = [
    'grep',
    '-z',
    '--no-color',
    '--no-line-number',
    '--no-column',
    '-E',
    '-e',
    line.source,
    commit,
    '--',
    '*.go',
  ];
  const { stdout } = await git.tryRead(search, { env: { GIT_LITERAL_PATHSPECS: undefined } });
  const found = stdout.toString().matchAll(/^\w+:([^\0]+)\0(.*)/gm);
  return Array.from(found, ([, path = '', text = '']) => ({ path, text }));
}

/** The tracked files of this name, in any folder. */
export async function trackedFilesNamed(git: Git, name: string): Promise<string[]> {
  const listing = await git.read(['ls-files', '-z', '--', `:(glob)**/${name}`], {
    env: { GIT_LITERAL_PATHSPECS: undefined },
  });
  return listing.split('\0').filter(Boolean);
}
