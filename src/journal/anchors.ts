// Refs that keep what an entry would restore safe from `git gc`.
import { type RefUpdate, updateRefs } from '../git/refs.ts';
import type { Repository } from '../git/repository.ts';
import { type EntryList, entryIds, type JournalEntry, loadEntry, removeEntry } from './entries.ts';

const HISTORY_LENGTH = 50;

function anchorsOf({ id, head, refs, start, stash }: JournalEntry, list: EntryList): RefUpdate[] {
  const needed = [head.before.commit, ...refs.map((ref) => ref.before), start, stash];
  const hashes = new Set(needed.filter((hash) => typeof hash === 'string'));
  return [...hashes].map((to, index) => ({ name: `refs/gcr/${list}/${id}-${index}`, to }));
}

function deletions(entry: JournalEntry, list: EntryList): RefUpdate[] {
  return anchorsOf(entry, list).map(({ name }) => ({ name, to: null }));
}

/** Sets an entry's anchors, and drops the entries that it pushes past the bound. */
export async function anchor(repository: Repository, entry: JournalEntry, list: EntryList = 'undo'): Promise<void> {
  const expired = entryIds(repository, list).slice(0, -HISTORY_LENGTH);
  const entries = expired.map((id) => loadEntry(repository, id, list)).filter((old) => typeof old === 'object');
  const updates = [...anchorsOf(entry, list), ...entries.flatMap((old) => deletions(old, list))];
  await updateRefs(repository.git.quietly(), updates, 'journal');
  if (!repository.git.runtime.dryRun) for (const id of expired) removeEntry(repository, id, list);
}

export async function discardEntry(
  repository: Repository,
  entry: JournalEntry,
  list: EntryList = 'undo',
): Promise<void> {
  await updateRefs(repository.git.quietly(), deletions(entry, list), 'journal');
  if (!repository.git.runtime.dryRun) removeEntry(repository, entry.id, list);
}
