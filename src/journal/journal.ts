import { rmSync } from 'node:fs';
import { type RefState, readRefs } from '../git/ref-state.ts';
import { branchRef, type RefUpdate, readReflog, updateRefs } from '../git/refs.ts';
import { operationInProgress, type Repository } from '../git/repository.ts';
import { inBackground } from '../model/lazy.ts';
import {
  entryIds,
  entryPath,
  type HeadPosition,
  type JournalEntry,
  loadEntry,
  nextEntryId,
  saveEntry,
} from './entries.ts';

export const HISTORY_LENGTH = 50;

export interface EntryIntent extends Pick<JournalEntry, 'kind' | 'command' | 'start' | 'config'> {
  /** Full names of the refs that may move. The current branch is always among them. */
  refs?: string[];
}

function positionOf({ head }: RefState): HeadPosition {
  return { branch: head.branch, commit: head.commit ?? '' };
}

/** Refs that keep what an entry would restore safe from `git gc`. */
function anchorsOf({ id, head, refs, start }: JournalEntry): { name: string; to: string }[] {
  const needed = [head.before.commit, ...refs.map((ref) => ref.before), start];
  const hashes = new Set(needed.filter((hash) => typeof hash === 'string'));
  return [...hashes].map((to, index) => ({ name: `refs/gcr/undo/${id}-${index}`, to }));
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

/** The oldest entries past the bound, and the deletions of their anchors. */
function expired(repository: Repository): { ids: string[]; updates: RefUpdate[] } {
  const ids = entryIds(repository).slice(0, -HISTORY_LENGTH);
  const entries = ids.map((id) => loadEntry(repository, id)).filter((entry) => typeof entry === 'object');
  return { ids, updates: entries.flatMap(anchorsOf).map(({ name }) => ({ name, to: null })) };
}

/** Sets an entry's anchors, and drops the entries that it pushes past the bound. */
async function anchor(repository: Repository, entry: JournalEntry): Promise<void> {
  const old = expired(repository);
  await updateRefs(repository.git.quietly(), [...anchorsOf(entry), ...old.updates], 'journal');
  if (!repository.git.runtime.dryRun) for (const id of old.ids) rmSync(entryPath(repository, id), { force: true });
}

export function releaseAnchors({ git }: Repository, entry: JournalEntry): Promise<void> {
  return updateRefs(
    git.quietly(),
    anchorsOf(entry).map(({ name }) => ({ name, to: null })),
    'journal',
  );
}

async function finish(repository: Repository, entry: JournalEntry, now: RefState, anchored = false): Promise<void> {
  const refs = entry.refs
    .map((ref) => ({ ...ref, after: now.refs.get(ref.name) ?? null }))
    .filter((ref) => ref.before !== ref.after);
  const head = { before: entry.head.before, after: positionOf(now) };
  // No branch remembers a detached commit, so leaving or moving one is recorded too.
  const movedWhileDetached = !(head.before.branch && head.after.branch) && head.after.commit !== head.before.commit;
  if (refs.length === 0 && !movedWhileDetached) {
    await releaseAnchors(repository, entry);
    return rmSync(entryPath(repository, entry.id), { force: true });
  }
  const finished = { ...entry, refs, head, finished: true };
  if (!anchored) await anchor(repository, finished);
  saveEntry(repository, finished);
}

function latestEntry(repository: Repository): JournalEntry | undefined {
  const id = entryIds(repository).at(-1);
  const entry = id === undefined ? undefined : loadEntry(repository, id);
  return typeof entry === 'object' ? entry : undefined;
}

function unfinishedEntry(repository: Repository): JournalEntry | undefined {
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
 * Completes the entry of a command that was killed, or whose rebase was finished by hand. Its branch counts as
 * having made one step, which the reflog shows, so that undo never takes later work for part of it.
 */
export async function closeAbandonedEntry(repository: Repository): Promise<void> {
  const entry = unfinishedEntry(repository);
  if (!entry) return;
  const now = { ...repository, refs: new Map(repository.refs) };
  const { branch, commit } = entry.head.before;
  if (branch && now.refs.has(branchRef(branch))) {
    const history = await readReflog(repository.git, branchRef(branch));
    const step = history[history.indexOf(commit) - 1];
    if (step) {
      now.refs.set(branchRef(branch), step);
      now.head = { branch, commit: step };
    }
  }
  await finish(repository, entry, now);
}

/** Forgets the open entry, for a command that turned out to have done nothing. */
export function dropOpenEntry(repository: Repository): void {
  const entry = unfinishedEntry(repository);
  if (entry) rmSync(entryPath(repository, entry.id), { force: true });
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
    !intent.refs &&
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
  if (last?.kind === 'push') rmSync(entryPath(repository, last.id), { force: true });
  saveEntry(repository, { ...newEntry(repository, { kind: 'push', command }), refs: [], finished: true });
}
