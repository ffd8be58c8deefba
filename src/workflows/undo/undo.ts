import { discardEntry } from '../../journal/anchors.ts';
import { type EntryList, type JournalEntry, wholeEntries } from '../../journal/entries.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { openProject } from '../../services/project/project.ts';
import { lastEntry, type Reversed, undoLast } from '../../services/stack/undoing.ts';

/** Newest first. */
export async function undoHistory(context: Context, list: EntryList): Promise<JournalEntry[]> {
  return wholeEntries(await openProject(context), list).reverse();
}

/** Drops the latest entry and moves nothing. */
export function forgetLast(context: Context, list: EntryList): Promise<JournalEntry> {
  return exclusively(context, async (project) => {
    const entry = lastEntry(project, list);
    await discardEntry(project, entry, list);
    return entry;
  });
}

/** `gcr undo`, and with the other list `gcr redo`. */
export function undo(context: Context, list: EntryList): Promise<Reversed> {
  return exclusively(context, (project) => undoLast(project, list));
}
