import { existsSync, rmSync } from 'node:fs';
import { touchStep } from '../../git/rebase.ts';
import { isHash, loadState, SYNC_STATE, saveState, setAside, statePath } from '../../journal/store.ts';
import type { Project } from '../project/project.ts';

/** A sync that has begun and not ended. git's own rebase state holds the rest. */
export interface SyncState {
  branch?: string;
  /** Where HEAD was. */
  head: string;
  /** The uncommitted work, as `git stash create` records it. */
  stash?: string;
  /** Records of mailed patch sets to set, or to delete, once the rebase is done. */
  records: [ref: string, commit: string | null][];
  commentMark?: string;
  /** The files of the latest conflict. */
  conflicts: string[];
  /** The commits are rebased, but the uncommitted work did not go back cleanly. */
  stashConflict?: boolean;
  /** HEAD and the tree of the files at the latest conflict, to tell what the user has done since. */
  stop?: { head: string; files: string };
}

const REPLAYED = 'sync-replayed';

/** The last line of the rebase. The user may end it with git, and only this tells finishing it from giving it up. */
export const MARK_REPLAYED = touchStep(`gcr/${REPLAYED}`);

export function wasReplayed(project: Project): boolean {
  return existsSync(statePath(project, REPLAYED));
}

function isWhole({ head, stash = head, records, conflicts, stop }: SyncState): boolean {
  const isRecord = ([ref, commit]: SyncState['records'][number]): boolean =>
    /^refs\/gcr\/\S+$/.test(ref) && (commit === null || isHash(commit));
  return (
    [head, stash, ...(stop ? [stop.head, stop.files] : [])].every(isHash) &&
    records.every(isRecord) &&
    conflicts.every((path) => typeof path === 'string')
  );
}

export function loadSyncState(project: Project): SyncState | undefined {
  const path = statePath(project, SYNC_STATE);
  const state = loadState(path, isWhole);
  if (state !== 'damaged') return state;
  if (!project.context.dryRun) setAside(path);
  project.context.dialog.warn(
    "gcr's record of the last sync is damaged. The commits and edits are safe with git, but staged edits may now be unstaged.",
  );
  return undefined;
}

export function saveSyncState(project: Project, state: SyncState): void {
  saveState(statePath(project, SYNC_STATE), state);
}

export function clearSyncState(project: Project): void {
  for (const name of [SYNC_STATE, REPLAYED]) rmSync(statePath(project, name), { force: true });
}
