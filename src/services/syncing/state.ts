import { existsSync, rmSync } from 'node:fs';
import { noteHeadStep } from '../../git/rebase.ts';
import { branchRef } from '../../git/refs.ts';
import type { Repository } from '../../git/repository.ts';
import { isHash, loadState, SYNC_STATE, saveState, setAside, statePath } from '../../journal/store.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { isPlainTreePath } from '../../model/tree-path.ts';
import { readBytes, writeAtomically } from '../../system/files.ts';
import type { Context } from '../project/context.ts';

export interface SyncIntent {
  onto: string;
  /** The commits that were pending. */
  pending: string[];
  /** For each commit to be made: the one picked, then those folded into it. */
  picks: string[][];
  /** Other branches that move along. */
  followers: string[];
}

export interface TakenIn {
  changeId: string;
  had?: string;
  theirs: string;
  /** The user had gone back behind `had`, so the result will not hold all of `theirs`. */
  wentBack?: boolean;
}

/** A sync that has begun and not ended. git's own rebase state holds the rest. */
export interface SyncState {
  branch?: string;
  /** Where HEAD was. */
  head: string;
  /** The uncommitted work, as `git stash create` records it. */
  stash?: string;
  /** Files that were staged and then deleted, which git's stash puts back on the disk. */
  vanished?: string[];
  /** Records of mailed patch sets to set, or to delete, once the rebase is done. */
  records: [ref: string, commit: string | null][];
  /** The patch sets that are being merged in, each with the one that the branch had. */
  takenIn?: TakenIn[];
  /** git config to set then, for --branch. */
  settings?: [key: string, value: string][];
  commentMark?: string;
  /** The command that would begin this sync again. */
  command?: string;
  /** What the rebase was asked to do, for the check at its end. The first release did not note it. */
  plan?: SyncIntent;
  /** The files of the latest conflict. */
  conflicts: string[];
  /** The commits are rebased, but the uncommitted work did not go back cleanly. */
  stashConflict?: boolean;
  /** HEAD at the latest conflict and the tree of the files at the first, to tell what the user has done since. */
  stop?: { head: string; files: string };
}

const REPLAYED = 'sync-replayed';

/** The last line of the rebase. The user may end it with git, and only this tells finishing it from giving it up. */
export const MARK_REPLAYED = noteHeadStep(`gcr/${REPLAYED}`);

export function wasReplayed(project: Repository): boolean {
  return existsSync(statePath(project, REPLAYED));
}

/** git can be killed after its last step, and the rebase then be given up after all. */
export function forgetReplay(project: Repository): void {
  rmSync(statePath(project, REPLAYED), { force: true });
}

export function moveReplayedTip(project: Repository, tip: string): void {
  writeAtomically(statePath(project, REPLAYED), `${tip}\n`);
}

/** Where the rebase ended. */
export function replayedTip(project: Repository): string | undefined {
  const tip = readBytes(statePath(project, REPLAYED))?.toString().trim();
  return isHash(tip) ? tip : undefined;
}

/** Whether the rebase came to its end, and the branch was not put back afterwards. */
export function wasCarriedOut(repository: Repository, state: SyncState): boolean {
  const now = tipNow(repository, state);
  return wasReplayed(repository) && (now !== state.head || now === replayedTip(repository));
}

/** Where the branch that was synced is by now. */
export function tipNow({ refs, head }: Repository, { branch }: SyncState): string | undefined {
  return branch ? refs.get(branchRef(branch)) : head.commit;
}

function isWhole({
  head,
  stash = head,
  records,
  settings = [],
  takenIn = [],
  vanished = [],
  conflicts,
  stop,
  plan,
}: SyncState): boolean {
  const isRecord = ([ref, commit]: SyncState['records'][number]): boolean =>
    /^refs\/gcr\/\S+$/.test(ref) && (commit === null || isHash(commit));
  return (
    [head, stash, ...(stop ? [stop.head, stop.files] : [])].every(isHash) &&
    (!plan || [plan.onto, ...plan.pending, ...plan.picks.flat()].every(isHash)) &&
    (!plan || plan.followers.every((name) => /^refs\/heads\/\S+$/.test(name))) &&
    records.every(isRecord) &&
    takenIn.every(({ theirs, had = theirs }) => isHash(theirs) && isHash(had)) &&
    settings.every(([key, value]) => key.startsWith('branch.') && typeof value === 'string') &&
    vanished.every(isPlainTreePath) &&
    conflicts.every((path) => typeof path === 'string')
  );
}

/** For a command that only looks, and so leaves a state that it cannot read to the next that writes. */
export function peekAtSyncState(repository: Repository): SyncState | undefined {
  try {
    const state = loadState(statePath(repository, SYNC_STATE), isWhole);
    return state === 'damaged' ? undefined : state;
  } catch (error) {
    return ignoreFailure(error);
  }
}

export function loadSyncState(project: Repository & { context: Context }): SyncState | undefined {
  const path = statePath(project, SYNC_STATE);
  const state = loadState(path, isWhole);
  if (state !== 'damaged') return state;
  if (!project.context.dryRun) setAside(path);
  project.context.dialog.warn(
    "gcr's record of the last sync is damaged. The commits and edits are safe with git, but staged edits may now be unstaged.",
  );
  return undefined;
}

export function saveSyncState(project: Repository, state: SyncState): void {
  saveState(statePath(project, SYNC_STATE), state);
}

export function clearSyncState(project: Repository): void {
  for (const name of [SYNC_STATE, REPLAYED]) rmSync(statePath(project, name), { force: true });
}
