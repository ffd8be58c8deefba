import { type RefState, readRefs } from '../git/ref-state.ts';
import { branchRef } from '../git/refs.ts';
import { operationInProgress, type Repository } from '../git/repository.ts';
import { inBackground } from '../model/lazy.ts';
import { anchor, discardEntry } from './anchors.ts';
import {
  entryIds,
  type HeadPosition,
  type JournalEntry,
  loadEntry,
  nextEntryId,
  removeEntry,
  saveEntry,
} from './entries.ts';

export interface EntryIntent
  extends Pick<JournalEntry, 'kind' | 'command' | 'start' | 'stash' | 'subject' | 'config' | 'settings'> {
  /** Full names of the refs that may move. The current branch is always among them. */
  refs?: string[];
}

function positionOf({ head }: RefState): HeadPosition {
  return { branch: head.branch, commit: head.commit ?? '' };
}

function newEntry(repository: Repository, { refs = [], ...intent }: EntryIntent): JournalEntry {
  const position = positionOf(repository);
  const names = new Set([...(position.branch ? [branchRef(position.branch)] : []), ...refs]);
  return {
    id: nextEntryId(repository, repository.git.runtime.pid),
    time: new Date().toISOString(),
    finished: false,
    ...intent,
    head: { before: position, after: position },
    refs: [...names].map((name) => ({ name, before: repository.refs.get(name) ?? null, after: null })),
  };
}

async function finish(repository: Repository, entry: JournalEntry, now: RefState, anchored = false): Promise<void> {
  const refs = entry.refs
    .map((ref) => ({ ...ref, after: now.refs.get(ref.name) ?? null }))
    .filter((ref) => ref.before !== ref.after);
  const head = { before: entry.head.before, after: positionOf(now) };
  // No branch remembers a detached commit, so leaving or moving one is recorded too.
  const movedWhileDetached = !(head.before.branch && head.after.branch) && head.after.commit !== head.before.commit;
  if (refs.length === 0 && !movedWhileDetached) return discardEntry(repository, entry);
  const finished = { ...entry, refs, head, finished: true };
  if (!anchored) await anchor(repository, finished);
  saveEntry(repository, finished);
}

function latestEntry(repository: Repository): JournalEntry | undefined {
  const id = entryIds(repository).at(-1);
  const entry = id === undefined ? undefined : loadEntry(repository, id);
  return typeof entry === 'object' ? entry : undefined;
}

export function unfinishedEntry(repository: Repository): JournalEntry | undefined {
  const entry = latestEntry(repository);
  return entry?.finished ? undefined : entry;
}

/** Completes the open entry with the refs as they are now. Returns them. */
export async function closeEntry(repository: Repository, anchored = false): Promise<RefState> {
  const now = await readRefs(repository.git);
  const entry = unfinishedEntry(repository);
  if (entry && !operationInProgress(repository) && !repository.git.runtime.dryRun)
    await finish(repository, entry, now, anchored);
  return now;
}

/**
 * Completes the entry of a command that was killed, or whose rebase was ended by hand, so that undo never takes later
 * work for part of it. `tip` is where the command left HEAD, if that is known.
 */
export async function closeAbandonedEntry(repository: Repository, tip?: string): Promise<void> {
  const entry = unfinishedEntry(repository);
  if (!entry) return;
  const state = await (await import('./own-moves.ts')).stateLeftBy(repository, entry);
  const { branch } = entry.head.before;
  if (tip) state.head = { branch, commit: tip };
  if (tip && branch) state.refs.set(branchRef(branch), tip);
  await finish(repository, entry, state);
}

/** Notes in the open entry which commit is about to be made. */
export function expectCommit(repository: Repository, subject: string): void {
  const entry = unfinishedEntry(repository);
  if (entry) saveEntry(repository, { ...entry, subject });
}

/** Forgets the open entry, for a command that turned out to have done nothing. */
export function dropOpenEntry(repository: Repository): void {
  const entry = unfinishedEntry(repository);
  if (entry) removeEntry(repository, entry.id);
}

/** Notes what is about to happen. Until `closeEntry`, the entry stays open, as it must across a conflict. */
export function openEntry(repository: Repository, intent: EntryIntent): JournalEntry {
  const entry = newEntry(repository, intent);
  if (!repository.git.runtime.dryRun) saveEntry(repository, entry);
  return entry;
}

/** Runs a step that moves refs so that `gcr undo` can reverse it. Returns the refs afterwards. */
export async function recorded(
  repository: Repository,
  intent: EntryIntent,
  step: () => Promise<void>,
): Promise<RefState> {
  const entry = openEntry(repository, intent);
  const stepping = inBackground(step());
  // With only HEAD's branch at stake the anchor is known already, and is set while the step runs.
  const anchored =
    !intent.refs?.length &&
    (await anchor(repository, entry).then(
      () => true,
      () => false,
    ));
  try {
    await stepping;
  } catch (error) {
    // If this fails too, as after Ctrl-C, the next command closes the entry.
    await closeEntry(repository).catch(() => {});
    throw error;
  }
  return closeEntry(repository, anchored);
}

/** Notes a change to the server, so that `gcr undo` can say that it stands. */
export function notePush(repository: Repository, command: string): void {
  if (repository.git.runtime.dryRun) return;
  const last = latestEntry(repository);
  if (last?.kind === 'push') removeEntry(repository, last.id);
  saveEntry(repository, { ...newEntry(repository, { kind: 'push', command }), refs: [], finished: true });
}
