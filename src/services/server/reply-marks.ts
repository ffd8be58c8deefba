// Remembers the drafts that gcr has saved. `gcr mail` sends only those, and never a half-written one from the browser.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { SavedDraft } from '../../gerrit/comments.ts';
import { readBlobs } from '../../git/blobs.ts';
import { loadState, saveState } from '../../journal/store.ts';
import { type AppliedEdit, isMadeIn } from '../../model/applied-edit.ts';
import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { listFolder, readBytes, writeAtomically } from '../../system/files.ts';
import type { Project } from '../project/project.ts';

/** An edit that a draft says is done. */
interface PromisedEdit extends AppliedEdit {
  handle: string;
}

export interface HeldReplies {
  change: Change;
  /** The threads whose edit the commit lacks. */
  handles: string[];
  paths: string[];
}

function markPath({ commonDir }: Project, change: number): string {
  return join(commonDir, 'gcr', 'replies-1', String(change));
}

function editsFolder({ commonDir }: Project): string {
  return join(commonDir, 'gcr', 'applied');
}

function editsPath(project: Project, change: number): string {
  return join(editsFolder(project), `${change}.json`);
}

function isWhole({ handle, paths, before, after }: PromisedEdit): boolean {
  return [handle, ...paths, before.text, after.text].every((text) => typeof text === 'string');
}

export function promisedEdits(project: Project, change: number): PromisedEdit[] {
  const path = editsPath(project, change);
  const stored = loadState<{ edits: PromisedEdit[] }>(path, ({ edits }) => edits.every(isWhole));
  if (stored !== 'damaged') return stored?.edits ?? [];
  throw new GcrError(`the record of the suggested edits that were applied to change ${change} is damaged`, {
    next: `Make sure that the change has those edits, then delete ${path}.`,
  });
}

export function hasReplies(project: Project, change: number): boolean {
  return existsSync(markPath(project, change));
}

/** The text counts too, since a draft that is being reworked in the browser keeps its id. */
function markOf({ id, message }: SavedDraft): string {
  return `${id} ${JSON.stringify(message)}`;
}

export function markReply(project: Project, change: number, draft: SavedDraft | undefined): void {
  const path = markPath(project, change);
  if (draft && !project.context.dryRun) writeAtomically(path, `${readBytes(path) ?? ''}${markOf(draft)}\n`);
}

/** Tells gcr's drafts. Earlier releases wrote an id alone, or an empty mark for all of the change's drafts. */
export function ownDraftsOf(project: Project, change: number): (draft: SavedDraft) => boolean {
  const marked = readBytes(markPath(project, change))?.toString();
  return (draft) =>
    marked === '' || (marked ?? '').split('\n').some((line) => [draft.id, markOf(draft)].includes(line));
}

/** Notes the edits that must be mailed before a thread's draft, in place of those for its earlier draft. */
export function promiseEdits(project: Project, change: number, handle: string, applied: AppliedEdit[]): void {
  if (project.context.dryRun) return;
  const others = promisedEdits(project, change).filter((edit) => edit.handle !== handle);
  const edits = [...others, ...applied.map((edit) => ({ ...edit, handle }))];
  if (edits.length > 0) saveState(editsPath(project, change), { edits });
  else rmSync(editsPath(project, change), { force: true });
}

export function clearReplies(project: Project, change: number): void {
  if (project.context.dryRun) return;
  for (const path of [markPath(project, change), editsPath(project, change)]) rmSync(path, { force: true });
}

/** The edit's file in the commit. If it has been renamed once more, it is among the files that the commit adds. */
async function textFor({ git }: Project, { hash, files }: Commit, { paths }: AppliedEdit): Promise<string> {
  const names = paths.map((path) => `${hash}:${path}`);
  const file = (await readBlobs(git, names)).find(Boolean);
  if (file) return file.toString();
  const added = files.filter(({ status }) => status === 'added').map(({ blob }) => blob);
  return (await readBlobs(git, added)).join('\n');
}

/** Sorts the changes that have replies waiting: `due` if the commit has each edit that they promise, or else `held`. */
export async function replyStates(
  project: Project,
  versions: { change: Change; commit: Commit }[],
): Promise<{ due: Change[]; held: HeldReplies[] }> {
  const due: Change[] = [];
  const held: HeldReplies[] = [];
  for (const { change, commit } of versions.filter(({ change }) => hasReplies(project, change.number))) {
    const missing: PromisedEdit[] = [];
    for (const edit of promisedEdits(project, change.number)) {
      if (!isMadeIn(await textFor(project, commit, edit), edit)) missing.push(edit);
    }
    const handles = [...new Set(missing.map(({ handle }) => handle))];
    const paths = [...new Set(missing.flatMap((edit) => edit.paths.slice(0, 1)))];
    if (missing.length === 0) due.push(change);
    else held.push({ change, handles, paths });
  }
  return { due, held };
}

export function hasPromisedEdits(project: Project, change: number): boolean {
  return existsSync(editsPath(project, change));
}

export function hasAnyPromisedEdits(project: Project): boolean {
  return listFolder(editsFolder(project)).length > 0;
}

export function describeHeld({ change, handles, paths }: HeldReplies): string {
  const threads = handles.join(', ');
  return `The replies on change ${change.number} stay drafts, since it lacks the edit to ${paths.join(', ')} (${threads}).`;
}

export function heldAdvice({ handles }: HeldReplies): string[] {
  return [
    "Add the edit with 'gcr change -a -q' (on a stack, 'gcr change -a --absorb') unless it is committed, then run 'gcr mail'.",
    "If it went into a commit higher up, move it down with 'gcr rebase-work'.",
    `To send them without it, run 'gcr reply ${handles.join(' ')} --done --send'.`,
  ];
}
