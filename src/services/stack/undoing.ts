// Undo and redo. Each reverses the latest entry of its list, and adds that reversal to the other list.

import { pointHead } from '../../git/checkout.ts';
import { readCommit, readCommits } from '../../git/commits.ts';
import { removeConfigSection, setLocalConfig, writeLocalConfig } from '../../git/config.ts';
import { BRANCHES, branchRef, updateRefs } from '../../git/refs.ts';
import { createStash } from '../../git/stash.ts';
import { anchor, discardEntry } from '../../journal/anchors.ts';
import { savedNewMessage } from '../../journal/drafts.ts';
import {
  type EntryList,
  entryIds,
  entryPath,
  type HeadPosition,
  type JournalEntry,
  loadEntry,
  nextEntryId,
  removeEntry,
  saveEntry,
  wholeEntries,
} from '../../journal/entries.ts';
import { closeEntry, unfinishedEntry } from '../../journal/journal.ts';
import { setAside } from '../../journal/store.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError, ignoreFailure } from '../../model/errors.ts';
import type { Project } from '../project/project.ts';
import { bringEditsBack, changedInIndexOnly, moveCheckout, moveCheckoutBack } from './carrying.ts';
import { restoreUntracked } from './swept-in.ts';
import { movedHead, requireUnmoved } from './undo-guards.ts';

export interface Reversed {
  entry: JournalEntry;
  /** What the same command would reverse next. */
  next: JournalEntry | undefined;
  /** What was committed is now staged. */
  restaged: boolean;
  /** The commit that was left had been mailed. */
  stillOnServer: boolean;
}

const WHY_EMPTY = {
  undo: 'No gcr command has moved a ref in this work tree, or all have been undone.',
  redo: "It takes back a 'gcr undo', and none is left.",
};

export function lastEntry(project: Project, list: EntryList): JournalEntry {
  const id = entryIds(project, list).at(-1);
  const entry = id === undefined ? undefined : loadEntry(project, id, list);
  if (id === undefined || !entry) throw new GcrError(`there is nothing to ${list}`, { why: WHY_EMPTY[list] });
  if (entry !== 'damaged') return entry;
  if (!project.context.dryRun) setAside(entryPath(project, id, list));
  throw new GcrError(`the record of the last command is damaged, so it cannot be ${list}ne`, {
    why: 'gcr has set it aside and changed nothing else.',
    next: `Run 'git reflog' to find the commit, or 'gcr ${list} --list' for the other commands.`,
  });
}

/** Where HEAD goes back to. A branch that the command only left may have moved or gone since. */
function destination({ refs }: Project, { head: { before }, refs: moves }: JournalEntry): HeadPosition {
  if (!before.branch || moves.some(({ name }) => name === branchRef(before.branch ?? ''))) return before;
  const commit = refs.get(branchRef(before.branch));
  return commit ? { ...before, commit } : { commit: before.commit };
}

function filesFollow({ kind }: JournalEntry): boolean {
  return kind === 'checkout' || kind === 'rebase';
}

async function restoreHead(project: Project, entry: JournalEntry, list: EntryList): Promise<void> {
  const { kind, head, stash } = entry;
  const here = entry.undoing ? head.after.commit : (project.head.commit ?? head.after.commit);
  const { start = here } = entry;
  const target = destination(project, entry);
  if (stash && target.commit === head.before.commit) await moveCheckoutBack(project, here, target.commit, stash);
  else if (filesFollow(entry)) await moveCheckout(project, here, target.commit);
  else if (list === 'undo' && kind === 'branch') await moveCheckout(project, start, target.commit);
  else if (list === 'redo' && kind !== 'refs') {
    await moveCheckout(project, here, start);
    await bringEditsBack(project, start, target.commit, entry.indexOnly);
  }
  if (list === 'undo') await restoreUntracked(project, entry);
  if (!target.branch || target.branch !== head.after.branch) await pointHead(project.git, target, list);
}

/** The settings of the branches that reversing an entry deletes. */
function doomedConfig({ config }: Project, { refs }: JournalEntry): [section: string, key: string, value: string][] {
  const deleted = refs.filter(({ name, before }) => name.startsWith(BRANCHES) && before === null);
  const sections = new Set(deleted.map(({ name }) => `branch.${name.slice(BRANCHES.length)}`));
  return config.entries.flatMap(([key, value]) => {
    const section = key.slice(0, key.lastIndexOf('.'));
    return sections.has(section) ? [[section, key, value]] : [];
  });
}

/** The commit that the entry's edits were committed on or into, if it committed any. */
function commitBase({ kind, head, start = head.before.commit }: JournalEntry): string | undefined {
  return (kind === 'commit' || kind === 'branch') && head.after.commit !== start ? start : undefined;
}

/** The commit with this message, among those that a redo would bring back. */
export async function undoneCommitWith(project: Project, message: string | undefined): Promise<Commit | undefined> {
  const hashes = wholeEntries(project, 'redo').map(({ head }) => head.before.commit);
  return (await readCommits(project.git, hashes, { exact: true })).findLast((commit) => commit.message === message);
}

/** While a commit is taken back whole, its message and Change-Id wait for the next `gcr change`. */
async function keepMessage(project: Project, command: JournalEntry, list: EntryList): Promise<void> {
  const base = commitBase(command);
  if (!base || project.context.dryRun) return;
  const { parents, message } = await readCommit(project.git, command.head.after.commit);
  const draft = savedNewMessage(project, command.head.after.branch);
  if (list === 'redo' && draft.read() === message) draft.discard();
  if (list === 'redo' || parents[0] !== base) return;
  // The message of a commit that stood higher gives way. One that was typed does not.
  if (!draft.exists() || (await undoneCommitWith(project, draft.read()))) draft.save(message);
}

async function reversalOf(project: Project, entry: JournalEntry, list: EntryList): Promise<JournalEntry> {
  const carries = filesFollow(entry) && movedHead(entry) && project.head.commit === entry.head.after.commit;
  const base = list === 'redo' ? commitBase(entry) : undefined;
  return {
    ...entry,
    indexOnly: base ? await changedInIndexOnly(project, base, entry.head.after.commit).catch(ignoreFailure) : undefined,
    // git makes no stash beside a conflict or a file from 'git add -N', which is no reason to refuse.
    stash: carries ? await createStash(project.git).catch(ignoreFailure) : undefined,
    id: nextEntryId(project, project.context.pid, list),
    head: { before: entry.head.after, after: movedHead(entry) ? destination(project, entry) : entry.head.before },
    refs: entry.refs.map(({ name, before, after }) => ({ name, before: after, after: before })),
    settings: entry.settings?.map(({ key, before, after }) => ({ key, before: after, after: before })),
    config: doomedConfig(project, entry).map(([, key, value]) => [key, value]),
  };
}

/** Moves HEAD and the files, with both lists written first so that a killed gcr can be run again. */
async function beginReversal(project: Project, entry: JournalEntry, list: EntryList): Promise<void> {
  const other = list === 'undo' ? 'redo' : 'undo';
  const reversal = await reversalOf(project, entry, other);
  const isFirstTry = !entry.undoing && !project.context.dryRun;
  if (isFirstTry) {
    saveEntry(project, reversal, other);
    saveEntry(project, { ...entry, undoing: true }, list);
  }
  try {
    if (movedHead(entry)) await restoreHead(project, entry, list);
  } catch (error) {
    if (isFirstTry && !project.context.signal.aborted) {
      saveEntry(project, entry, list);
      removeEntry(project, reversal.id, other);
    }
    throw error;
  }
  await keepMessage(project, list === 'undo' ? entry : reversal, list);
  if (!project.context.dryRun) await anchor(project, lastEntry(project, other), other);
}

async function reverse(project: Project, entry: JournalEntry, list: EntryList): Promise<void> {
  const { git, refs } = project;
  await requireUnmoved(project, entry, list);
  await beginReversal(project, entry, list);
  const updates = entry.refs
    .map(({ name, before, after }) => ({ name, to: before, from: after }))
    .filter(({ name, from }) => (refs.get(name) ?? null) === from);
  await updateRefs(git, updates, list);
  for (const [key, value] of entry.config ?? []) await setLocalConfig(git, key, value);
  await writeLocalConfig(
    git,
    (entry.settings ?? []).map(({ key, before }) => [key, before]),
  );
  for (const section of new Set(doomedConfig(project, entry).map(([name]) => name)))
    await removeConfigSection(git, section);
}

/** Undoes the latest command, or with `redo` the latest undo. Call it under the lock. */
export async function undoLast(project: Project, list: EntryList = 'undo'): Promise<Reversed> {
  if (unfinishedEntry(project)) await closeEntry(project);
  const entry = lastEntry(project, list);
  if (entry.kind !== 'push') await reverse(project, entry, list);
  const next = wholeEntries(project, list).at(-2);
  await discardEntry(project, entry, list);
  const isMailed = [...project.refs].some(
    ([name, hash]) => name.endsWith('.mailed') && hash === entry.head.after.commit,
  );
  const restaged = list === 'undo' && commitBase(entry) !== undefined;
  return { entry, next, restaged, stillOnServer: list === 'undo' && movedHead(entry) && isMailed };
}
