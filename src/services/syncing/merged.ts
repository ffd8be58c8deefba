// What is left of a pending commit whose change has been merged.
import { readCommit } from '../../git/commits.ts';
import { readEditLines } from '../../git/diffs.ts';
import { hasRevert } from '../../git/history.ts';
import { transplantWhatFits } from '../../git/merge-files.ts';
import { createCommit, scaffoldCommit, transplant, treeOf } from '../../git/trees.ts';
import type { Commit } from '../../model/commit.ts';
import { changeIdOf, newChangeId, withChangeId } from '../../model/message.ts';
import type { Relation } from '../../model/relation.ts';
import type { Project } from '../project/project.ts';
import { BranchHistory } from '../server/bases.ts';
import { mailedVersions } from '../server/mailed.ts';
import { readPatchSet } from '../server/relations.ts';
import { areOtherWork, isAppliedAt, parentOf, samePatch } from '../server/versions.ts';
import type { Work } from '../stack/stack.ts';

export type Remainder =
  | { kind: 'nothing' }
  /** The upstream has undone the change, and the user has gone on with it. */
  | { kind: 'reland' }
  /** A commit with a new Change-Id, for the edits that were never merged. */
  | { kind: 'edits'; commit: string };

/** The versions that the merge may have come from, the likeliest first. */
async function mergedVersions(project: Project, work: Work, { commit, change, base }: Relation): Promise<Commit[]> {
  if (change) return base ? [await readPatchSet(project, base)] : [];
  const id = changeIdOf(commit.message) ?? '';
  const mailed = await mailedVersions(project, work, id);
  if (mailed.length > 0) return mailed;
  // With no word from the server, the branch's first version is the one that leaves the most to keep.
  const versions = await new BranchHistory(project, work).versionsOf(id);
  return versions.slice(-1);
}

async function wasUndone({ git }: Project, merged: Commit, tip: string): Promise<boolean> {
  const [again, now] = await Promise.all([transplant(git, merged, tip), treeOf(git, tip)]);
  // Where its lines have changed since, the content cannot tell.
  return again.conflicts.length > 0 ? hasRevert(git, merged.hash, tip) : again.tree !== now;
}

/** Whether `commit` differs from `mailed` only by edits that have moved into the commits above it. */
async function wasSplit({ git }: Project, { commits }: Work, commit: Commit, mailed: Commit): Promise<boolean> {
  const above = commits.slice(commits.indexOf(commit) + 1).map(({ hash }) => hash);
  if (above.length === 0) return false;
  const edits = await readEditLines(git, [mailed.hash, commit.hash, ...above]);
  const [sent = [], own = [], ...later] = [mailed.hash, commit.hash, ...above].map((hash) => edits.get(hash) ?? []);
  const held = new Set([...own, ...later.flat()]);
  return sent.length > own.length && sent.every((line) => held.has(line));
}

/** `landed` is the upstream's commit with the same Change-Id, and `tip` the upstream as it is now. */
export async function remainderOf(
  project: Project,
  work: Work,
  relation: Relation,
  landed: string,
  tip: string,
): Promise<Remainder> {
  const { git } = project;
  const { commit } = relation;
  if (relation.kind === 'merged') return { kind: 'nothing' };
  const merged = await readCommit(git, landed);
  const versions = areOtherWork(merged, commit) ? [] : await mergedVersions(project, work, relation);
  for (const version of versions) if (await samePatch(project, version, commit)) return { kind: 'nothing' };
  const [mailed] = versions;
  if (!mailed && (await isAppliedAt(project, commit, merged))) return { kind: 'nothing' };
  if (await wasUndone(project, merged, tip)) return { kind: 'reland' };
  if (mailed && (await wasSplit(project, work, commit, mailed)) && (await isAppliedAt(project, commit, mailed)))
    return { kind: 'nothing' };
  const parent = parentOf(commit);
  const base = mailed ? await scaffoldCommit(git, await transplantWhatFits(git, mailed, parent), [parent]) : parent;
  const message = withChangeId(commit.message, newChangeId());
  // The edits are the user's, though the commit that they were amended into may be anyone's.
  return { kind: 'edits', commit: await createCommit(git, { tree: commit.tree, parents: [base], message }) };
}
