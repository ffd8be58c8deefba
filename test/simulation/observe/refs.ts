// Reads refs from their files, which costs no process.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const textOf = (path: string) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

/** The hashes of the refs under `prefix`, by the rest of their names, in order. */
export function readRefs(gitDir: string, prefix: string) {
  const refs = new Map<string, string>();
  for (const [, hash, name] of textOf(join(gitDir, 'packed-refs')).matchAll(/^(\w{40}) (.*)$/gm)) {
    if (name.startsWith(prefix)) refs.set(name.slice(prefix.length), hash);
  }
  const walk = (folder: string) => {
    for (const entry of readdirSync(join(gitDir, prefix, folder), { withFileTypes: true })) {
      const name = folder + entry.name;
      if (entry.isDirectory()) walk(`${name}/`);
      else refs.set(name, textOf(join(gitDir, prefix, name)).trim());
    }
  };
  if (existsSync(join(gitDir, prefix))) walk('');
  return new Map([...refs].filter(([, hash]) => /^\w{40}$/.test(hash)).sort());
}
