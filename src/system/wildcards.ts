import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { listFolder } from './files.ts';

/** Expands * and ?, which Windows' shells leave to the program. A path that exists, or matches nothing, stays as typed. */
export function expandWildcards(cwd: string, path: string): string[] {
  if (!/[*?]/.test(path) || existsSync(resolve(cwd, path))) return [path];
  const source = basename(path)
    .replace(/[.+^${}()|[\]\\]/g, '\\$&')
    .replace(/\*+/g, '.*')
    .replaceAll('?', '.');
  const pattern = new RegExp(`^(?!\\.)${source}$`, 'i');
  const matches = expandWildcards(cwd, dirname(path)).flatMap((folder) =>
    listFolder(resolve(cwd, folder))
      .filter((name) => pattern.test(name))
      .sort()
      .map((name) => join(folder, name)),
  );
  return matches.length > 0 ? matches : [path];
}
