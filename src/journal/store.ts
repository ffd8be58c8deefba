import { renameSync } from 'node:fs';
import { join } from 'node:path';
import type { RepositoryPaths } from '../git/repository.ts';
import { GcrError } from '../model/errors.ts';
import { readBytes, writeAtomically } from '../system/files.ts';

/** The version of every JSON file under .git/gcr. docs/architecture.md describes them. */
const FORMAT = 1;

export const SYNC_STATE = 'sync.json';
export const MERGE_STATE = 'sync-branch.json';

/** gcr's own files for one work tree. */
export function statePath({ gitDir }: Pick<RepositoryPaths, 'gitDir'>, ...parts: string[]): string {
  return join(gitDir, 'gcr', ...parts);
}

export function saveState(path: string, value: object): void {
  writeAtomically(path, `${JSON.stringify({ version: FORMAT, ...value }, null, 2)}\n`);
}

export class NewerFormat extends GcrError {
  constructor(path: string) {
    super(`${path} was written by a newer gcr`, { next: 'Upgrade gcr.' });
  }
}

/** A stored value; undefined when there is none; 'damaged' when it cannot be trusted. */
export function loadState<T>(path: string, isWhole: (value: T) => boolean): T | 'damaged' | undefined {
  const bytes = readBytes(path);
  if (!bytes) return undefined;
  let value: T & { version: number };
  try {
    value = JSON.parse(bytes.toString());
    if (value.version === FORMAT && isWhole(value)) return value;
  } catch {
    return 'damaged';
  }
  if (value.version > FORMAT) throw new NewerFormat(path);
  return 'damaged';
}

/** Moves a damaged file out of the way, and keeps it for a person to look at. */
export function setAside(path: string): void {
  renameSync(path, `${path}.damaged`);
}

export function isHash(value: unknown): boolean {
  return typeof value === 'string' && /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/.test(value);
}
