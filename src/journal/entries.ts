import type { RepositoryPaths } from '../git/repository.ts';
import { listFolder } from '../system/files.ts';
import { isHash, loadState, saveState, statePath } from './store.ts';

export interface HeadPosition {
  /** Absent when HEAD is detached. */
  branch?: string;
  commit: string;
}

export interface RefMove {
  name: string;
  /** Null where the ref did not exist. */
  before: string | null;
  after: string | null;
}

/** One command's effect on refs. It is written before the command acts, and completed afterwards. */
export interface JournalEntry {
  id: string;
  /** As the user would type it, less "gcr". */
  command: string;
  time: string;
  finished: boolean;
  head: { before: HeadPosition; after: HeadPosition };
  refs: RefMove[];
  /**
   * What undo does to the index and the files. They 'stay', so that what was committed shows as staged; they
   * 'follow' HEAD back; or, given a commit, they go back from there, and what was committed above it is staged.
   */
  files: 'stay' | 'follow' | { from: string };
  /** git config that the command removed. */
  config?: [key: string, value: string][];
  /** The command changed the server and nothing that can be undone. */
  pushed?: boolean;
  /** An undo of it has begun, so each ref may be at either end of its move. */
  undoing?: boolean;
}

const ENTRY_FILE = /^(\d{15}-\d+)\.json$/;

export function entryPath(paths: RepositoryPaths, id: string): string {
  return statePath(paths, 'undo', `${id}.json`);
}

/** Oldest first. */
export function entryIds(paths: RepositoryPaths): string[] {
  return listFolder(statePath(paths, 'undo'))
    .flatMap((name) => ENTRY_FILE.exec(name)?.[1] ?? [])
    .sort();
}

/** Later than every id in use, even if the clock was set back; the process id keeps work trees apart. */
export function nextEntryId(paths: RepositoryPaths, pid: number): string {
  const last = Number.parseInt(entryIds(paths).at(-1) ?? '0', 10);
  return `${String(Math.max(Date.now(), last + 1)).padStart(15, '0')}-${pid}`;
}

function isWhole({ command, head, refs, files, config = [] }: JournalEntry): boolean {
  const isRefName = (name: string): boolean => /^refs\/[^\s]+$/.test(name);
  const isPosition = ({ branch, commit }: HeadPosition): boolean => isHash(commit) && isRefName(`refs/${branch}`);
  const isMove = ({ name, before, after }: RefMove): boolean =>
    isRefName(name) && [before, after].every((hash) => hash === null || isHash(hash));
  return (
    typeof command === 'string' &&
    [head.before, head.after].every(isPosition) &&
    refs.every(isMove) &&
    (files === 'stay' || files === 'follow' || isHash(files.from)) &&
    config.every(([key]) => key.startsWith('branch.'))
  );
}

export function loadEntry(paths: RepositoryPaths, id: string): JournalEntry | 'damaged' | undefined {
  return loadState<JournalEntry>(entryPath(paths, id), (entry) => entry.id === id && isWhole(entry));
}

export function saveEntry(paths: RepositoryPaths, entry: JournalEntry): void {
  saveState(entryPath(paths, entry.id), entry);
}
