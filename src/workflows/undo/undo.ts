import { rmSync } from 'node:fs';
import { entryPath, type JournalEntry } from '../../journal/entries.ts';
import { releaseAnchors } from '../../journal/journal.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { openProject } from '../../services/project/project.ts';
import { lastEntry, type Undone, undoLast, wholeEntries } from '../../services/stack/undoing.ts';

/** Newest first. */
export async function undoHistory(context: Context): Promise<JournalEntry[]> {
  return wholeEntries(await openProject(context)).reverse();
}

/** Drops the latest entry and moves nothing. */
export function forgetLast(context: Context): Promise<JournalEntry> {
  return exclusively(context, async (project) => {
    const entry = lastEntry(project);
    await releaseAnchors(project, entry);
    if (!context.dryRun) rmSync(entryPath(project, entry.id));
    return entry;
  });
}

export function undo(context: Context): Promise<Undone> {
  return exclusively(context, undoLast);
}
