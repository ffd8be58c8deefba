// Holds a sync to the rewrite check: its plan before it starts, and its result when the rebase has ended.
import { readCommits } from '../../git/commits.ts';
import type { Git } from '../../git/git.ts';
import { commitsWithIds, listCommitsIn } from '../../git/history.ts';
import { canMergeTrees, GitTooOld, mergeTrees } from '../../git/trees.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { changeIdOf, subjectOf } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { mailedTag } from '../server/mailed.ts';
import { type Delta, deltaOf } from '../stack/edits.ts';
import { checkRewrite, type RewriteReport, type Rewritten } from '../stack/rewrite-check.ts';
import { checkGivenUp, isPatchSet, uploadedVersions } from '../stack/unmailed.ts';
import { droppedCleanEdits, revertedCleanEdits } from './clean-edits.ts';
import type { SyncIntent } from './state.ts';

async function isMergedSince(git: Git, commit: Commit, id: string, onto: string): Promise<boolean> {
  return (await commitsWithIds(git, [id], [onto, `^${deltaOf(commit).from}`])).has(id);
}

/** Faults in a plan: edits of `pending` commits that it leaves out, though they are neither mailed nor upstream. */
export async function checkPlan(
  project: Project,
  pending: Commit[],
  { onto, picks }: SyncIntent,
  known: Change[],
): Promise<string[]> {
  const { git, refs, head } = project;
  const picked = picks.flat();
  const leftOut = pending.filter(({ hash }) => !picked.includes(hash));
  if (leftOut.length === 0) return [];
  const [unmerged, made] = await Promise.all([
    listCommitsIn(git, [...leftOut.map(({ hash }) => hash), `^${onto}`]),
    readCommits(
      git,
      picked.filter((hash) => !pending.some((commit) => commit.hash === hash)),
      { exact: true },
    ),
  ]);
  const faults: string[] = [];
  for (const commit of leftOut.filter(({ hash }) => unmerged.has(hash))) {
    const id = changeIdOf(commit.message);
    const isMerged = id !== undefined && (await isMergedSince(git, commit, id, onto));
    // What was mailed may give way, but only to a later version of the same change.
    const isSuperseded = isMerged || (id !== undefined && made.some(({ message }) => changeIdOf(message) === id));
    if (isSuperseded && isPatchSet(commit, known)) continue;
    const mailed = isSuperseded
      ? await uploadedVersions(project, commit, known, refs.get(mailedTag(head.branch ?? '')))
      : [];
    const laterMerges = pending.slice(pending.indexOf(commit) + 1).filter(isMerge);
    // With no version to compare it to, the merged one stands for all of it.
    if (!isMerged || mailed.length > 0)
      faults.push(...(await checkGivenUp(project, commit, [...mailed, ...made], onto, laterMerges)));
  }
  return faults;
}

/** Takes out of `result` the commit that is a later version of `commit`. */
export function takeVersion(result: Commit[], commit: Commit): Commit | undefined {
  const id = changeIdOf(commit.message);
  const isSame = ({ author, message }: Commit): boolean =>
    id
      ? changeIdOf(message) === id
      : author.date === commit.author.date && subjectOf(message) === subjectOf(commit.message);
  const at = result.findIndex(isSame);
  return at < 0 ? undefined : result.splice(at, 1)[0];
}

/** The user may have resolved conflicts with git alone, so the merges are made again to see where they were asked. */
async function conflictsOn(git: Git, base: string, deltas: Delta[]): Promise<boolean> {
  let tree = base;
  try {
    for (const { from, to } of deltas) {
      const merged = await mergeTrees(git, from, tree, to);
      if (merged.conflicts.length > 0) return true;
      tree = merged.tree;
    }
    return false;
  } catch (error) {
    if (error instanceof GitTooOld) return true;
    throw error;
  }
}

export interface SyncReport extends RewriteReport {
  /** For each commit that was pending, the one that has its place. */
  successors: Map<string, string>;
  /** Those that git did not know to be rewritten, with their later versions. */
  replaced: [old: string, fresh: string][];
  /** What the user's resolutions threw away besides the conflicts. */
  warnings: string[];
}

function placesOf(
  pending: Commit[],
  result: Commit[],
  { onto, picks }: SyncIntent,
): Pick<SyncReport, 'successors' | 'replaced'> {
  const [successors, replaced] = [new Map<string, string>(), [] as SyncReport['replaced']];
  const unclaimed = [...result];
  let place = onto;
  for (const commit of pending) {
    const version = takeVersion(unclaimed, commit)?.hash;
    if (version && !picks.flat().includes(commit.hash)) replaced.push([commit.hash, version]);
    place = version ?? place;
    successors.set(commit.hash, place);
  }
  return { successors, replaced };
}

/** `git commit -m` at a conflict keeps a change's edits, and gives them another message and Change-Id. */
function renamedByHand(dropped: Commit[], added: Commit[]): string[] {
  return dropped.flatMap((gone) => {
    const heir = added.find(({ files }) => files.some(({ path }) => gone.files.some((file) => file.path === path)));
    return heir ? `${describeCommit(gone)} would lose its message and Change-Id, as ${describeCommit(heir)}.` : [];
  });
}

/** `stopped` says that the user had a hand in the rebase, and so may have resolved conflicts or added commits. */
export async function checkResult(git: Git, intent: SyncIntent, tip: string, stopped: boolean): Promise<SyncReport> {
  const { onto, pending, picks } = intent;
  const [result, planned] = await Promise.all([
    readCommits(git, [tip, `^${onto}`]),
    readCommits(git, [...pending, ...picks.flat()], { exact: true }),
  ]);
  const named = (hashes: string[]): Commit[] =>
    hashes.flatMap((name) => planned.find(({ hash }) => hash === name) ?? []);
  const unplanned = [...result];
  const rewritten: Rewritten[] = [];
  for (const [before, ...folded] of picks.map(named)) {
    if (!before) continue;
    const after = takeVersion(unplanned, before);
    const base = after?.parents[0] ?? rewritten.findLast((below) => below.after)?.after?.hash ?? onto;
    const isByHand = async (): Promise<boolean> => stopped && conflictsOn(git, base, [before, ...folded].map(deltaOf));
    rewritten.push({ before, gains: folded.map(deltaOf), after, base, isByHand });
  }
  const warnings: string[] = [];
  const own = named(pending);
  for (const change of stopped && (await canMergeTrees(git)) ? rewritten : [])
    warnings.push(
      ...(await droppedCleanEdits(git, change, takeVersion(own, change.before) ?? change.before, unplanned)),
      ...(await revertedCleanEdits(git, change)),
    );
  // A commit that the user added began with no edits, and must not have another change's.
  for (const after of unplanned)
    rewritten.push({
      before: { ...after, files: [] },
      after,
      base: deltaOf(after).from,
      isByHand: async () => stopped,
    });
  const report = await checkRewrite(git, rewritten);
  report.faults.push(...renamedByHand(report.dropped, unplanned));
  const [bottom] = result;
  if (bottom && bottom.parents[0] !== onto)
    report.faults = [`Edits would go into an upstream commit: ${describeCommit(bottom)}`];
  return { ...report, warnings, ...placesOf(named(pending), result, intent) };
}
