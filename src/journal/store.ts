import { renameSync } from 'node:fs';
import { join } from 'node:path';
import type { RepositoryPaths } from '../git/repository.ts';
import { GcrError } from '../model/errors.ts';
import { readBytes, writeAtomically } from '../system/files.ts';

export const SYNC_STATE = 'sync.json';
export const MERGE_STATE = 'sync-branch.json';

/** gcr's own files for one work tree. */
export function statePath({ gitDir }: Pick<RepositoryPaths, 'gitDir'>, ...parts: string[]): string {
  return join(gitDir, 'gcr', ...parts);
}

/** docs/architecture.md describes each file and its versions. */
export function saveState(path: string, value: object, version = 1): void {
  writeAtomically(path, `${JSON.stringify({ ...value, version }, null, 2)}\n`);
}

class NewerFormat extends GcrError {
  constructor(path: string) {
    super(`${path} was written by a newer gcr`, { next: 'Upgrade gcr.' });
  }
}

/**
 * A stored value; undefined when there is none; 'damaged' when it cannot be trusted. `migrations` take version 1 to
 * version 2, and so on up to the current one.
 */
export function loadState<T>(
  path: string,
  isWhole: (value: T) => boolean,
  migrations: ((old: never) => unknown)[] = [],
): T | 'damaged' | undefined {
  const bytes = readBytes(path);
  if (!bytes) return undefined;
  try {
    let { version, ...value } = JSON.parse(bytes.toString());
    if (version > migrations.length + 1) throw new NewerFormat(path);
    for (const migrate of migrations.slice(version - 1)) value = migrate(value as never);
    return version >= 1 && isWhole(value) ? value : 'damaged';
  } catch (error) {
    if (error instanceof NewerFormat) throw error;
    return 'damaged';
  }
}

/** Moves a damaged file out of the way, and keeps it for a person to look at. */
export function setAside(path: string): void {
  renameSync(path, `${path}.damaged`);
}

export function isHash(value: unknown): boolean {
  return typeof value === 'string' && /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(value);
}
