// A conflict is the user's to decide, but `git checkout --ours` and its like also drop the edits that had no part in it.
import { changedBetween } from '../../git/changed-files.ts';
import type { Git } from '../../git/git.ts';
import { applyWhatFits } from '../../git/merge-files.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { indented } from '../../model/words.ts';
import { agrees, countLines, deltaOf, showLines } from '../stack/edits.ts';
import type { Rewritten } from '../stack/rewrite-check.ts';

/**
 * The warning for edits of `own`, the user's version of the change, that merged cleanly and are gone. One that was
 * reworked no longer fits where it was, and one that moved, also into a commit that the user `added`, is still counted.
 */
export async function droppedCleanEdits(git: Git, change: Rewritten, own: Commit, added: Commit[]): Promise<string[]> {
  const { before, gains = [], after, base } = change;
  if (!after) return [];
  let clean = base;
  for (const { from, to } of [deltaOf(before), ...gains]) clean = await applyWhatFits(git, from, to, clean);
  const missing = await changedBetween(git, after.tree, await applyWhatFits(git, base, clean, after.tree));
  if (missing.length === 0) return [];
  const kept = [after, ...added].flatMap(({ files }) => files);
  const [made, surplus, owned] = await Promise.all([
    countLines(git, kept),
    countLines(git, own.files, kept),
    countLines(git, own.files),
  ]);
  const paths: string[] = [];
  const gone: [string, number][] = [];
  for (const file of missing) {
    const lines = [...(await countLines(git, [file]))];
    // Another person's edits in a patch set that was taken in have a warning of their own.
    const mine = lines.filter((entry) => agrees(owned, entry) || (before === own && gains.length === 0));
    const lost = mine.filter((entry) => !agrees(made, entry) || agrees(surplus, entry));
    // A new mode or an empty file has no lines, and a file that was renamed and touched up keeps most of them.
    const isGone =
      lines.length === 0
        ? own.files.some(({ path }) => path === file.path)
        : lost.length > 0 && (file.status === 'modified' || lost.length * 2 > mine.length);
    if (!isGone) continue;
    paths.push(file.path);
    gone.push(...lost);
  }
  if (paths.length === 0) return [];
  const what = `${describeCommit(after)} has lost edits of yours that did not conflict, in:`;
  const wayBack = `If you did not mean that, 'gcr undo' goes back to before the sync, and 'git show ${shortHash(own.hash)}' has them.`;
  return [[what, indented(paths), showLines(gone), wayBack].filter(Boolean).join('\n')];
}

/** The warning for a resolution that undoes edits below the commit which merged cleanly, as `git checkout --theirs` does. */
export async function revertedCleanEdits(git: Git, { before, gains = [], after, base }: Rewritten): Promise<string[]> {
  if (!after) return [];
  const stray = await countLines(
    git,
    after.files,
    [before, ...gains].flatMap(({ files }) => files),
  );
  if (stray.size === 0) return [];
  const withUpstream = await applyWhatFits(git, deltaOf(before).from, base, before.hash);
  const paths: string[] = [];
  const gone: [string, number][] = [];
  // What the upstream did beside the conflicts, and the result still lacks.
  for (const file of await changedBetween(
    git,
    after.tree,
    await applyWhatFits(git, before.hash, withUpstream, after.tree),
  )) {
    const undone = [...(await countLines(git, [file]))].filter(([line, count]) => agrees(stray, [line, -count]));
    if (undone.length > 0) paths.push(file.path);
    gone.push(...undone);
  }
  if (paths.length === 0) return [];
  const what = `${describeCommit(after)} now undoes edits below it that did not conflict, in:`;
  const wayBack = "If you did not mean that, 'gcr undo' goes back to before the sync.";
  return [[what, indented(paths), showLines(gone), wayBack].join('\n')];
}
