import { rmSync } from 'node:fs';
import { moveCheckout, pointHead } from '../../git/checkout.ts';
import { readCommit } from '../../git/commits.ts';
import { removeConfigSection, setLocalConfig } from '../../git/config.ts';
import { BRANCHES, branchRef, checkedOutBranches, updateRefs } from '../../git/refs.ts';
import { savedNewMessage } from '../../journal/drafts.ts';
import {
  entryIds,
  entryPath,
  type HeadPosition,
  type JournalEntry,
  loadEntry,
  saveEntry,
} from '../../journal/entries.ts';
import { releaseAnchors } from '../../journal/journal.ts';
import { setAside } from '../../journal/store.ts';
import { shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { Project } from '../project/project.ts';

export interface Undone {
  entry: JournalEntry;
  /** What another undo would reverse. */
  next: JournalEntry | undefined;
  /** What was committed is now staged. */
  restaged: boolean;
  /** The undone commit had been mailed. */
  stillOnServer: boolean;
}

export function wholeEntries(project: Project): JournalEntry[] {
  return entryIds(project)
    .map((id) => loadEntry(project, id))
    .filter((entry) => typeof entry === 'object');
}

export function lastEntry(project: Project): JournalEntry {
  const id = entryIds(project).at(-1);
  const entry = id === undefined ? undefined : loadEntry(project, id);
  if (id === undefined || !entry)
    throw new GcrError('there is nothing to undo', {
      why: 'No gcr command has moved a ref in this work tree, or all have been undone.',
    });
  if (entry !== 'damaged') return entry;
  if (!project.context.dryRun) setAside(entryPath(project, id));
  throw new GcrError('the record of the last command is damaged, so it cannot be undone', {
    why: 'gcr has set it aside and changed nothing else.',
    next: "Run 'git reflog' to find the earlier commit, or 'gcr undo --list' for the commands before it.",
  });
}

function isAt({ head }: Project, { branch, commit }: HeadPosition): boolean {
  return head.branch === branch && (branch !== undefined || head.commit === commit);
}

function movedHead({ head }: JournalEntry): boolean {
  return head.before.branch !== head.after.branch || head.before.commit !== head.after.commit;
}

async function requireUnmoved(project: Project, entry: JournalEntry): Promise<void> {
  const refusal = `cannot undo 'gcr ${entry.command}'`;
  for (const { name, before, after } of entry.refs) {
    const now = project.refs.get(name) ?? null;
    // gcr's own records move with every mail, which is no reason to refuse.
    if (now === after || (entry.undoing && now === before) || name.startsWith('refs/gcr/')) continue;
    throw new GcrError(`${refusal}: ${name.replace(/^refs\/\w+\//, '')} has moved since`, {
      why: 'Undoing it now would throw the later work away.',
      next: [
        ...(before
          ? [`It was at ${shortHash(before)} before; run 'git branch rescued ${shortHash(before)}' to get at that.`]
          : []),
        "Run 'gcr undo --forget' to leave it as it is and reach the commands before it.",
      ],
    });
  }
  const { before, after } = entry.head;
  if (movedHead(entry) && !isAt(project, after) && !(entry.undoing && isAt(project, before))) {
    const back = after.branch ? `gcr change ${after.branch}` : `git checkout ${shortHash(after.commit)}`;
    throw new GcrError(`${refusal}: HEAD has moved since`, { next: `Run '${back}', then 'gcr undo'.` });
  }
  if (
    before.branch &&
    before.branch !== after.branch &&
    (await checkedOutBranches(project.git)).has(branchRef(before.branch)) &&
    !isAt(project, before)
  ) {
    throw new GcrError(`${refusal}: ${before.branch} is checked out in another work tree`, {
      next: 'Switch that work tree to another branch first.',
    });
  }
}

/** Where HEAD goes back to. A branch that the command only left may have moved or gone since. */
function destination({ refs }: Project, { head: { before }, refs: moves }: JournalEntry): HeadPosition {
  if (!before.branch || moves.some(({ name }) => name === branchRef(before.branch ?? ''))) return before;
  const commit = refs.get(branchRef(before.branch));
  return commit ? { ...before, commit } : { commit: before.commit };
}

async function restoreHead(project: Project, entry: JournalEntry): Promise<void> {
  const { git } = project;
  const { kind, head, start = head.after.commit } = entry;
  const target = destination(project, entry);
  if (kind === 'checkout' || kind === 'branch') await moveCheckout(project, start, target.commit);
  if (!target.branch || target.branch !== head.after.branch) await pointHead(git, target, 'undo');
}

async function restoreConfig({ git, config }: Project, entry: JournalEntry): Promise<void> {
  for (const [key, value] of entry.config ?? []) await setLocalConfig(git, key, value);
  const deleted = entry.refs.filter(({ name, before }) => name.startsWith(BRANCHES) && before === null);
  for (const section of deleted.map(({ name }) => `branch.${name.slice(BRANCHES.length)}`)) {
    if (config.get(`${section}.merge`)) await removeConfigSection(git, section);
  }
}

/** The commit that the entry's edits were committed on or into, if it committed any. */
function commitBase({ kind, head, start = head.before.commit }: JournalEntry): string | undefined {
  return (kind === 'commit' || kind === 'branch') && head.after.commit !== start ? start : undefined;
}

/** When a commit is taken back whole, its message and Change-Id wait for the next `gcr change`. */
async function keepMessage(project: Project, entry: JournalEntry): Promise<void> {
  const { head } = entry;
  const base = commitBase(entry);
  if (!base || project.context.dryRun) return;
  const commit = await readCommit(project.git, head.after.commit);
  const draft = savedNewMessage(project, head.after.branch);
  if (commit.parents[0] === base && !draft.exists()) draft.save(commit.message);
}

async function reverse(project: Project, entry: JournalEntry): Promise<void> {
  await requireUnmoved(project, entry);
  const save = (value: JournalEntry): void => (project.context.dryRun ? undefined : saveEntry(project, value));
  save({ ...entry, undoing: true });
  try {
    if (movedHead(entry)) await restoreHead(project, entry);
  } catch (error) {
    if (!project.context.signal.aborted) save(entry);
    throw error;
  }
  await keepMessage(project, entry);
  const updates = entry.refs
    .map(({ name, before, after }) => ({ name, to: before, from: after }))
    .filter(({ name, from }) => (project.refs.get(name) ?? null) === from);
  await updateRefs(project.git, updates, 'undo');
  await restoreConfig(project, entry);
  await releaseAnchors(project, entry);
}

/** Reverses the latest entry. Call it under the lock. */
export async function undoLast(project: Project): Promise<Undone> {
  const entry = lastEntry(project);
  if (entry.kind !== 'push') await reverse(project, entry);
  const next = wholeEntries(project).at(-2);
  if (!project.context.dryRun) rmSync(entryPath(project, entry.id));
  const { after } = entry.head;
  const isMailed = [...project.refs].some(([name, hash]) => name.endsWith('.mailed') && hash === after.commit);
  return { entry, next, restaged: commitBase(entry) !== undefined, stillOnServer: movedHead(entry) && isMailed };
}
