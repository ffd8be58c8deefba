import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { regularContent } from '../system/files.ts';
import type { Repository } from './repository.ts';
import { pathsToCommit } from './staging.ts';

/** git neither sees nor stashes edits to files marked --assume-unchanged, and a hard reset to `commit` wipes them. */
export async function sparingAssumedUnchanged<T>(
  { git, root }: Repository,
  commit: string,
  reset: () => Promise<T>,
): Promise<T> {
  const marked = (await git.read(['ls-files', '-v', '-z'])).split('\0').filter((entry) => entry.startsWith('h '));
  const moving = marked.length > 0 ? await pathsToCommit(git, commit, false) : [];
  const files = marked
    .map((entry) => entry.slice(2))
    .filter((path) => !moving.includes(path))
    .map((path) => join(root, path));
  const contents = files.map((file) => regularContent(file));
  try {
    return await reset();
  } finally {
    for (const [at, file] of files.entries()) {
      const content = contents[at];
      if (content && !regularContent(file)?.equals(content)) writeFileSync(file, content);
    }
  }
}
