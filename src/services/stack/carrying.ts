import { changedBetween } from '../../git/changed-files.ts';
import { replaceFiles, snapshotTree, snapshotWith, switchFiles } from '../../git/checkout.ts';
import { pathsBetween } from '../../git/diffs.ts';
import type { Git } from '../../git/git.ts';
import { FilesInTheWay, refuseOverwritingFiles, untrackedInTheWay } from '../../git/in-the-way.ts';
import { stageBlobs } from '../../git/index-entries.ts';
import type { Repository } from '../../git/repository.ts';
import { resetIndex } from '../../git/staging.ts';
import { storeStash } from '../../git/stash.ts';
import { editTree, GitTooOld, mergeTrees } from '../../git/trees.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { checkUncommitted } from './rewrite-check.ts';

export class EditsInTheWay extends GcrError {
  constructor(details: string[]) {
    super('your uncommitted edits are in the way, so nothing was changed', {
      why: listed([...new Set(details)]),
      next: "Set them aside with 'git stash -u', run the command again, then 'git stash pop'.",
    });
  }
}

type Step = [from: string, to: string];

/** Merges one step into the files and another into the index, or changes nothing. */
async function mergeCheckout(repository: Repository, ofFiles: Step, ofIndex: Step): Promise<void> {
  const { git } = repository;
  const carry = async ([from, to]: Step, all: boolean): Promise<{ before: string; after: string }> => {
    const before = await snapshotTree(repository, { all });
    const { tree: after, conflicts } = await mergeTrees(git, from, to, before);
    const faults = conflicts.length > 0 ? conflicts : await checkUncommitted(git, [from, before], [to, after]);
    if (faults.length > 0) throw new EditsInTheWay(faults);
    return { before, after };
  };
  const [files, staged] = [await carry(ofFiles, true), await carry(ofIndex, false)];
  const complaint = await replaceFiles(repository, files.before, files.after);
  if (complaint !== undefined) throw new EditsInTheWay([complaint]);
  await resetIndex(git, staged.after);
}

/**
 * Takes the index and the files from commit `from` to commit `to`, with uncommitted edits carried along, or changes
 * nothing. HEAD stays. Doing it twice is the same as doing it once, so a killed command can be rerun.
 */
export async function moveCheckout(repository: Repository, from: string, to: string): Promise<void> {
  const { git } = repository;
  if (from === to) return;
  await refuseOverwritingFiles(repository, from, [to]);
  if (await switchFiles(git, from, to)) return;
  // Some file has both edits and a move to make, so the index and the files are each merged.
  await mergeCheckout(repository, [from, to], [from, to]);
}

/**
 * The step from `work`, as it was carried from commit `to` to commit `from`, back to itself. A file that conflicted on
 * the way was settled by the user, and moves as the commits do.
 */
async function stepBack(git: Git, from: string, to: string, work: string): Promise<Step> {
  const { tree, conflicts } = await mergeTrees(git, to, from, work);
  if (conflicts.length === 0) return [tree, work];
  const unsettled = (await changedBetween(git, to, work)).filter(({ path }) => !conflicts.includes(path));
  const rest = await editTree(git, to, unsettled);
  const carried = await mergeTrees(git, to, from, rest);
  return carried.conflicts.length === 0 ? [carried.tree, rest] : [from, to];
}

/**
 * Reverses a move that carried the work in `stash` along. An edit that the move made too has not been an edit since,
 * so moving the files back would take it away.
 */
export async function moveCheckoutBack(project: Project, from: string, to: string, stash: string): Promise<void> {
  const { git, context } = project;
  const [moved, ...edited] = await Promise.all([from, stash, `${stash}^2`].map((side) => pathsBetween(git, to, side)));
  if (!edited.flat().some((path) => moved?.includes(path))) return moveCheckout(project, from, to);
  await refuseOverwritingFiles(project, from, [to]);
  try {
    await mergeCheckout(project, await stepBack(git, from, to, stash), await stepBack(git, from, to, `${stash}^2`));
  } catch (error) {
    if (!(error instanceof EditsInTheWay || error instanceof GitTooOld)) throw error;
    await moveCheckout(project, from, to);
    await storeStash(git, stash, 'gcr: earlier uncommitted work');
    context.dialog.warn("the files may lack edits that were uncommitted back then. A copy is in 'git stash list'.");
  }
}

/** The files that commit `to` changes, and that are on the disk as `from` has them. */
export async function changedInIndexOnly(project: Project, from: string, to: string): Promise<string[]> {
  const paths = await pathsBetween(project.git, from, to);
  const differing = await pathsBetween(project.git, from, await snapshotWith(project, { all: true }, paths));
  return paths.filter((path) => !differing.includes(path));
}

/**
 * For a redo. Edits that were thrown away since the undo come back; a file that was worked on instead stays. So do
 * those of `indexOnly`, which only look thrown away.
 */
export async function bringEditsBack(
  project: Project,
  from: string,
  to: string,
  indexOnly: string[] = [],
): Promise<void> {
  const { git, context } = project;
  try {
    if (indexOnly.length === 0) return await moveCheckout(project, from, to);
  } catch (error) {
    if (![EditsInTheWay, FilesInTheWay, GitTooOld].some((kind) => error instanceof kind)) throw error;
  }
  const editedIn = async (all: boolean, since = from): Promise<string[]> =>
    pathsBetween(git, since, await snapshotTree(project, { all }));
  const [files, staged] = [await changedBetween(git, from, to), await editedIn(false)];
  const touched = [...staged, ...(await editedIn(true)), ...(await untrackedInTheWay(project, [to]))];
  const kept = files.filter(({ path }) => touched.includes(path) || indexOnly.includes(path));
  await moveCheckout(
    project,
    from,
    await editTree(
      git,
      from,
      files.filter((file) => !kept.includes(file)),
    ),
  );
  // Or the index would hold the reversal of what is redone, ready for the next amend.
  await stageBlobs(
    git,
    kept.filter(({ path }) => !staged.includes(path)),
  );
  const differing = [...(await editedIn(false, to)), ...(await editedIn(true, to))];
  const named = kept.map(({ path }) => path).filter((path) => differing.includes(path) && !indexOnly.includes(path));
  if (named.length === 0) return;
  context.dialog.warn(
    `you have worked on these files since, so they stay as they are; 'git diff HEAD' shows if they lack anything:\n${listed(named)}`,
  );
}
