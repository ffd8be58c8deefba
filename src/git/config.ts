import type { Git } from './git.ts';

export function setLocalConfig(git: Git, key: string, value: string): Promise<void> {
  return git.write(['config', '--', key, value]);
}

/** A null value unsets its key. */
export async function writeLocalConfig(git: Git, entries: [key: string, value: string | null][]): Promise<void> {
  for (const [key, value] of entries) {
    if (value === null) await git.tryWrite(['config', '--unset', '--', key]);
    else await setLocalConfig(git, key, value);
  }
}

/** Adds a branch to those that a plain `git fetch` brings. */
export function followRemoteBranch(git: Git, remote: string, branch: string): Promise<void> {
  return git.write(['remote', 'set-branches', '--add', '--', remote, branch]);
}

/** A section that is not there is no failure. */
export async function removeConfigSection(git: Git, section: string): Promise<void> {
  await git.tryWrite(['config', '--remove-section', section]);
}
