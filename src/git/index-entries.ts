import type { Git } from './git.ts';
import type { TreeEdit } from './trees.ts';

/** The tracked paths at or below `name`, in any letter case. Undefined when git cannot tell. */
export async function readTrackedPaths(git: Git, name: string): Promise<string[] | undefined> {
  const { status, stdout } = await git.tryRead(['ls-files', '-z', '--', `:(icase,literal)${name}`], {
    env: { GIT_LITERAL_PATHSPECS: undefined, GIT_INDEX_FILE: undefined },
  });
  return status === 0 ? stdout.toString().split('\0') : undefined;
}

export function stageBlobs(git: Git, entries: TreeEdit[]): Promise<void> {
  const input = entries.map(({ mode, blob, path }) => `${mode} ${blob}\t${path}\0`).join('');
  return git.write(['update-index', '-z', '--index-info'], { input });
}

/** New entries have no time stamps, and git's plumbing would take their files for modified. */
export async function refreshTimeStamps(git: Git): Promise<void> {
  await git.tryWrite(['update-index', '-q', '--refresh']);
}

/** Takes the paths out of the index, if they are in it, and leaves the files. */
export function untrack(git: Git, paths: string[]): Promise<void> {
  return git.write(['update-index', '--force-remove', '-z', '--stdin'], { input: `${paths.join('\0')}\0` });
}

/** Writes the files as `commit` has them, and leaves the index. */
export function restoreFiles(git: Git, commit: string, paths: string[]): Promise<void> {
  const fromInput = ['--pathspec-from-file=-', '--pathspec-file-nul'];
  return git.write(['restore', `--source=${commit}`, '--overlay', ...fromInput], { input: paths.join('\0') });
}
