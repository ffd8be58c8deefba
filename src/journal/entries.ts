import { rmSync } from 'node:fs';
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

/** A key of git's config. Null where it is not set. */
export interface SettingMove {
  key: string;
  before: string | null;
  after: string | null;
}

/**
 * What a command did, which decides what undo does to the index and the files.
 * - commit: it committed edits. The files stay, so the edits show as staged again.
 * - branch: it made a branch at `start`, and perhaps a commit there, whose edits are staged again.
 * - refs: it moved refs and no file, and so does undo.
 * - checkout: the files followed HEAD, and they follow it back.
 * - rebase: likewise, by an interactive rebase onto `start`.
 * - push: it changed only the server, which cannot be undone.
 */
const KINDS = ['commit', 'branch', 'refs', 'checkout', 'rebase', 'push'] as const;
export type EntryKind = (typeof KINDS)[number];

/** One command's effect on refs. It is written before the command acts, and completed afterwards. */
export interface JournalEntry {
  id: string;
  kind: EntryKind;
  /** For display: as the user would type it, less "gcr". */
  command: string;
  time: string;
  finished: boolean;
  head: { before: HeadPosition; after: HeadPosition };
  refs: RefMove[];
  start?: string;
  /** The uncommitted work that it carried along, as a stash commit. */
  stash?: string;
  /** The files that were untracked when it stopped at a conflict. */
  untracked?: string[];
  /** In the redo list: the files that the commit changed in the index alone, as `git rm --cached` does. */
  indexOnly?: string[];
  /** Of the commit that it is about to make, by which the reflog tells that commit from the user's own. */
  subject?: string;
  /** git config that the command removed. */
  config?: [key: string, value: string][];
  /** git config that it changed, as `sync --branch` does. */
  settings?: SettingMove[];
  /** Its reversal has begun, so each ref may be at either end of its move. */
  undoing?: boolean;
}

/** An entry in the redo list records an undo, so that reversing it does the command again. */
export type EntryList = 'undo' | 'redo';

const ENTRY_FILE = /^(\d{15}-\d+)\.json$/;

export function entryPath(paths: RepositoryPaths, id: string, list: EntryList = 'undo'): string {
  return statePath(paths, list, `${id}.json`);
}

/** Oldest first. */
export function entryIds(paths: RepositoryPaths, list: EntryList = 'undo'): string[] {
  return listFolder(statePath(paths, list))
    .flatMap((name) => ENTRY_FILE.exec(name)?.[1] ?? [])
    .sort();
}

/** Later than every id in use, even if the clock was set back; the process id keeps work trees apart. */
export function nextEntryId(paths: RepositoryPaths, pid: number, list: EntryList = 'undo'): string {
  const last = Number.parseInt(entryIds(paths, list).at(-1) ?? '0', 10);
  return `${String(Math.max(Date.now(), last + 1)).padStart(15, '0')}-${pid}`;
}

function isWhole({
  kind,
  command,
  head,
  refs,
  start,
  stash,
  untracked = [],
  indexOnly = [],
  config = [],
  settings = [],
}: JournalEntry): boolean {
  const isRefName = (name: string): boolean => /^refs\/[^\s]+$/.test(name);
  const isPosition = ({ branch, commit }: HeadPosition): boolean => isHash(commit) && isRefName(`refs/${branch}`);
  const isMove = ({ name, before, after }: RefMove): boolean =>
    isRefName(name) && [before, after].every((hash) => hash === null || isHash(hash));
  return (
    typeof command === 'string' &&
    [head.before, head.after].every(isPosition) &&
    refs.every(isMove) &&
    KINDS.includes(kind) &&
    (kind !== 'branch' || isHash(start)) &&
    (stash === undefined || isHash(stash)) &&
    [...untracked, ...indexOnly].every((path) => typeof path === 'string') &&
    config.every(([key]) => key.startsWith('branch.')) &&
    settings.every(({ key }) => key.startsWith('branch.'))
  );
}

interface EntryVersion1 extends Omit<JournalEntry, 'kind' | 'start'> {
  files: 'stay' | 'follow' | { from: string };
  pushed?: boolean;
}

function fromVersion1({ files, pushed, ...entry }: EntryVersion1): JournalEntry {
  if (pushed) return { ...entry, kind: 'push' };
  if (files === 'follow') return { ...entry, kind: 'checkout' };
  if (files !== 'stay') return { ...entry, kind: 'branch', start: files.from };
  return { ...entry, kind: entry.command.startsWith('change') ? 'commit' : 'refs' };
}

export function loadEntry(
  paths: RepositoryPaths,
  id: string,
  list: EntryList = 'undo',
): JournalEntry | 'damaged' | undefined {
  return loadState<JournalEntry>(entryPath(paths, id, list), (entry) => entry.id === id && isWhole(entry), [
    fromVersion1,
  ]);
}

export function saveEntry(paths: RepositoryPaths, entry: JournalEntry, list: EntryList = 'undo'): void {
  saveState(entryPath(paths, entry.id, list), entry, 2);
}

export function removeEntry(paths: RepositoryPaths, id: string, list: EntryList = 'undo'): void {
  rmSync(entryPath(paths, id, list), { force: true });
}

/** Oldest first. */
export function wholeEntries(paths: RepositoryPaths, list: EntryList = 'undo'): JournalEntry[] {
  return entryIds(paths, list)
    .map((id) => loadEntry(paths, id, list))
    .filter((entry) => typeof entry === 'object');
}
