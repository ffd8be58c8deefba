// Tells an edit that was undone from one that was reworked: the lines that it replaced stand again, or it still fits.

import { readBlobs } from '../../git/blobs.ts';
import { changedBetween } from '../../git/changed-files.ts';
import type { Git } from '../../git/git.ts';
import { mergeText, transplantWhatFits } from '../../git/merge-files.ts';
import { canMergeTrees } from '../../git/trees.ts';
import type { Change, PatchSet } from '../../model/change.ts';
import type { Commit, FileChange } from '../../model/commit.ts';
import { isPlainRebase } from '../../model/relation.ts';
import type { Project } from '../project/project.ts';
import { agrees, countLines } from '../stack/edits.ts';
import { readPatchSet } from './relations.ts';
import { type Fork, filesLackingTheirEdits, parentOf, samePatch } from './versions.ts';

/** A patch set that changed something, and the one before it. */
export interface Step {
  before: PatchSet;
  edited: PatchSet;
}

export function stepsOf({ patchSets }: Change): Step[] {
  return patchSets.flatMap((edited, at) => {
    const before = patchSets[at - 1];
    return before && !isPlainRebase(edited) ? [{ before, edited }] : [];
  });
}

export async function forkOf(project: Project, { before, edited }: Step, ours: Commit): Promise<Fork> {
  return { base: await readPatchSet(project, before), ours, theirs: await readPatchSet(project, edited) };
}

async function linesOf(git: Git, files: FileChange[]): Promise<Set<string>> {
  const contents = await readBlobs(
    git,
    files.map(({ blob }) => blob),
  );
  return new Set(contents.flatMap((content) => content?.toString('latin1').split(/\r?\n/) ?? []));
}

async function takesBackCode(project: Project, { base, ours, theirs }: Fork, newest: Commit): Promise<boolean> {
  const { git } = project;
  if (!(await canMergeTrees(git))) return false;
  // What the upstream has since done, or contradicted, is not this commit's doing.
  const missing = await changedBetween(git, ours.hash, await transplantWhatFits(git, newest, parentOf(ours)));
  if (missing.length === 0) return false;
  if (await samePatch(project, base, ours)) return !(await samePatch(project, base, theirs));
  const [made, lost] = await Promise.all([countLines(git, theirs.files, base.files), countLines(git, missing)]);
  const undone = [...made].filter((entry) => agrees(lost, entry));
  if (undone.length === 0) return false;
  const standing = await linesOf(git, ours.files);
  if (undone.some(([line, count]) => count < 0 && /\w/.test(line) && standing.has(line))) return true;
  const lacking = await filesLackingTheirEdits(project, base, ours, theirs);
  // A file that was renamed is lacking too, though none of its lines are.
  const missed = await linesOf(
    git,
    theirs.files.filter(({ path }) => lacking.includes(path)),
  );
  return lacking.length > 0 && undone.some(([line, count]) => count < 0 || missed.has(line));
}

async function takesBackMessage({ git }: Project, { base, ours, theirs }: Fork, newest: Commit): Promise<boolean> {
  const has = ({ message }: Commit, line: string): boolean => message.split('\n').includes(line);
  const lines = [base, theirs].flatMap(({ message }) => message.split('\n'));
  const isUndone = (line: string): boolean =>
    has(ours, line) !== has(theirs, line) && has(ours, line) === has(base, line);
  // Beside a reworded line, a merge can add their paragraph a second time.
  if (ours.message === newest.message || !lines.some(isUndone)) return false;
  const withTheirs = async ({ message }: Commit): Promise<boolean> => {
    const merged = await mergeText(git, base.message, message, theirs.message, 'theirs');
    return !merged.clean || merged.text === message;
  };
  return !(await withTheirs(ours)) && withTheirs(newest);
}

/** Whether `ours` undoes what `theirs` did to `base`, as far as the `newest` patch set still has that. */
export async function undoesEdit(project: Project, fork: Fork, newest: Commit): Promise<boolean> {
  return (await takesBackCode(project, fork, newest)) || takesBackMessage(project, fork, newest);
}
