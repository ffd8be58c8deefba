// What is left of a pending commit whose change has been merged.
import { readCommit, readCommits } from '../../git/commits.ts';
import { pathsBetween, readEditLines } from '../../git/diffs.ts';
import type { Git } from '../../git/git.ts';
import { hasRevert } from '../../git/history.ts';
import { applyWhatFits, transplantWhatFits } from '../../git/merge-files.ts';
import { createCommit, scaffoldCommit, transplant, treeOf } from '../../git/trees.ts';
import type { Commit } from '../../model/commit.ts';
import { changeIdOf, newChangeId, withChangeId } from '../../model/message.ts';
import type { Relation } from '../../model/relation.ts';
import type { Project } from '../project/project.ts';
import { BranchHistory } from '../server/bases.ts';
import { fetchPatchSets } from '../server/fetch.ts';
import { mailedVersions } from '../server/mailed.ts';
import { readPatchSet } from '../server/relations.ts';
import { areOtherWork, isAppliedAt, parentOf, samePatch, treeInPlaceOf } from '../server/versions.ts';
import type { Work } from '../stack/stack.ts';
import { differentMerge, filesWithMoreMerged, unmailedMessage } from './overruled.ts';

export type Remainder = {
  /** What goes with the commit all the same. */
  warnings: string[];
} & (
  | { kind: 'nothing' }
  /** The upstream has undone the change, and the user has gone on with it. */
  | { kind: 'reland' }
  /** A commit with a new Change-Id, for the edits that were never merged. */
  | { kind: 'edits'; commit: Commit }
);

/** The versions of the branch's own that the merge may have come from, the likeliest first. */
async function mailedAs(project: Project, work: Work, { commit, change, base }: Relation): Promise<Commit[]> {
  if (change) return base ? [await readPatchSet(project, base)] : [];
  const hashes = (await mailedVersions(project, work, changeIdOf(commit.message) ?? '')).map(({ hash }) => hash);
  return readCommits(project.git, hashes, { exact: true });
}

/** With no word from the server, the branch's first version is the one that leaves the most to keep. */
async function firstVersion(project: Project, work: Work, { commit, change }: Relation): Promise<Commit | undefined> {
  if (change) return undefined;
  return (await new BranchHistory(project, work).versionsOf(changeIdOf(commit.message) ?? '')).at(-1);
}

/** The files in which `merged` does something else than `commit` would in its place. */
async function filesApart(project: Project, commit: Commit, merged: Commit): Promise<string[]> {
  const tree = await treeInPlaceOf(project, commit, merged);
  return tree ? pathsBetween(project.git, tree, merged.tree) : filesWithMoreMerged(project.git, { commit, merged });
}

async function wasUndone({ git }: Project, merged: Commit, tip: string): Promise<boolean> {
  const [again, now] = await Promise.all([transplant(git, merged, tip), treeOf(git, tip)]);
  // Where its lines have changed since, the content cannot tell.
  return again.conflicts.length > 0 ? hasRevert(git, merged.hash, tip) : again.tree !== now;
}

/** Whether `commit` differs from `mailed` only by edits that have moved into the commits above it. */
async function wasSplit({ git }: Project, { commits }: Work, commit: Commit, mailed: Commit): Promise<boolean> {
  const above = commits.slice(commits.findIndex(({ hash }) => hash === commit.hash) + 1).map(({ hash }) => hash);
  if (above.length === 0) return false;
  const edits = await readEditLines(git, [mailed.hash, commit.hash, ...above]);
  const [sent = [], own = [], ...later] = [mailed.hash, commit.hash, ...above].map((hash) => edits.get(hash) ?? []);
  const held = new Set([...own, ...later.flat()]);
  return sent.length > own.length && sent.every((line) => held.has(line));
}

/** `fitted` and the hunks of `mailed` that do not fit under `commit`, where the user settled that by giving them up. */
async function withHunksGivenUp(git: Git, fitted: string, mailed: Commit, commit: Commit): Promise<string> {
  const forced = await applyWhatFits(git, parentOf(mailed), parentOf(commit), mailed.hash);
  const restored = await applyWhatFits(git, fitted, forced, commit.tree);
  return applyWhatFits(git, commit.tree, restored, fitted);
}

/** A commit for the way from what was mailed to `commit`, unless that is no way at all. */
async function makeLeftover(git: Git, commit: Commit, merged: Commit, mailed?: Commit): Promise<Commit | undefined> {
  const parent = parentOf(commit);
  let base = parent;
  if (mailed) {
    let tree = await transplantWhatFits(git, mailed, parent);
    if ((await filesWithMoreMerged(git, { commit, merged, mailed })).length > 0)
      tree = await withHunksGivenUp(git, tree, mailed, commit);
    if (tree === commit.tree) return undefined;
    base = await scaffoldCommit(git, tree, [parent]);
  }
  const message = withChangeId(commit.message, newChangeId());
  // The edits are the user's, though the commit that they were amended into may be anyone's.
  return readCommit(git, await createCommit(git, { tree: commit.tree, parents: [base], message }));
}

interface Versions {
  commit: Commit;
  merged: Commit;
  /** What the branch is known to have mailed or taken in, the likeliest first. */
  known: Commit[];
  /** What the user's amendments are measured from. */
  mailed: Commit | undefined;
}

/** If the commit adds nothing to what was merged, the files in which it has less, and nothing tells why. */
async function ifAllMerged(project: Project, work: Work, versions: Versions): Promise<string[] | undefined> {
  const { commit, merged, known, mailed } = versions;
  for (const version of known) if (await samePatch(project, version, commit)) return [];
  if (known.length > 0) return undefined;
  if (!(await (mailed ? samePatch(project, mailed, commit) : isAppliedAt(project, commit, merged)))) return undefined;
  return (await wasSplit(project, work, commit, merged)) ? [] : filesApart(project, commit, merged);
}

/** The warnings are about files alone. */
async function remainingEdits(project: Project, work: Work, versions: Versions, tip: string): Promise<Remainder> {
  const { git } = project;
  const { commit, merged, known, mailed } = versions;
  const apart = await ifAllMerged(project, work, versions);
  if (apart) return { kind: 'nothing', warnings: differentMerge(commit, apart) };
  if (await wasUndone(project, merged, tip)) return { kind: 'reland', warnings: [] };
  if (mailed && (await wasSplit(project, work, commit, mailed)) && (await isAppliedAt(project, commit, mailed)))
    return { kind: 'nothing', warnings: [] };
  const leftover = await makeLeftover(git, commit, merged, mailed);
  const compared = { commit, merged, mailed: known[0], leftover };
  const warnings = differentMerge(commit, areOtherWork(merged, commit) ? [] : await filesWithMoreMerged(git, compared));
  return leftover ? { kind: 'edits', commit: leftover, warnings } : { kind: 'nothing', warnings };
}

/** A leftover keeps the message, unless the rebase is to find that its edits were merged too. */
async function losesMessage(project: Project, left: Remainder, merged: Commit): Promise<boolean> {
  if (left.kind !== 'edits') return left.kind === 'nothing';
  return isAppliedAt(project, left.commit, merged);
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
  const { kind, change, base } = relation;
  if (kind === 'merged' && base)
    return { kind: 'nothing', warnings: await unmailedMessage(project, relation, [landed]) };
  // `prune` comes with neither the merged commit nor the files of its own.
  if (change?.current.commit === landed) await fetchPatchSets(project, [change.current]);
  const [merged, commit] = await Promise.all([readCommit(git, landed), readCommit(git, relation.commit.hash)]);
  const isOtherWork = areOtherWork(merged, commit);
  const known = isOtherWork ? [] : await mailedAs(project, work, relation);
  const mailed = known[0] ?? (isOtherWork ? undefined : await firstVersion(project, work, relation));
  const left = await remainingEdits(project, work, { commit, merged, known, mailed }, tip);
  if (await losesMessage(project, left, merged))
    left.warnings.push(...(await unmailedMessage(project, relation, [landed, ...known.map(({ hash }) => hash)])));
  return left;
}
