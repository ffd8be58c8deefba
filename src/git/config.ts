import type { Git } from './git.ts';

export function setLocalConfig(git: Git, key: string, value: string): Promise<void> {
  return git.write(['config', '--', key, value]);
}

/** A section that is not there is no failure. */
export async function removeConfigSection(git: Git, section: string): Promise<void> {
  await git.tryWrite(['config', '--remove-section', section]);
}
