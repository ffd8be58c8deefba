// Gathers the evidence for what each pending commit is to the server. Every command asks here.

import { readCommit, readCommits } from '../../git/commits.ts';
import { isAncestor } from '../../git/refs.ts';
import type { Change, PatchSet } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { changeIdOf } from '../../model/message.ts';
import { changeIdsIn, isUploaded } from '../../model/pairing.ts';
import { isPlainRebase, type Relation, type RelationFacts, relationOf, unseenPatchSets } from '../../model/relation.ts';
import type { Project } from '../project/project.ts';
import type { Work } from '../stack/stack.ts';
import { BRANCH_FLAG } from '../stack/upstream.ts';
import { BranchHistory, type Place } from './bases.ts';
import { fetchPatchSets } from './fetch.ts';
import { lookUpChanges } from './look-up.ts';
import { ownPatchSets } from './own-account.ts';
import { allRecords } from './records.ts';
import {
  areOtherWork,
  differs,
  type Fork,
  holdsTheirEdits,
  isAppliedAt,
  lacksTheirAuthor,
  parentOf,
  samePatch,
} from './versions.ts';

/** How far below a patch set gcr looks for changes that the branch lacks. */
const PARENT_DEPTH = 50;

interface Inquiry {
  project: Project;
  work: Work;
  history: BranchHistory;
}

export async function readPatchSet(project: Project, patchSet: PatchSet): Promise<Commit> {
  await fetchPatchSets(project, [patchSet]);
  return readCommit(project.git, patchSet.commit);
}

/** A backport keeps its Change-Id and a change can be moved, so neither the id nor the branch alone tells. */
async function pair(
  { project, work, history }: Inquiry,
  commit: Commit,
  changes: Change[],
): Promise<Change | undefined> {
  const { upstream } = work;
  const id = changeIdOf(commit.message);
  const namesakes = changes.filter(({ changeId }) => changeId === id);
  const here = namesakes.find(({ branch }) => branch === upstream.branch);
  const elsewhere = namesakes.filter((change) => change !== here);
  if (elsewhere.length === 0 || upstream.source === BRANCH_FLAG) return here;
  const own = await history.recordOf(id);
  // A branch that was started from another, or from a download, has no record yet.
  const records = own ? [own] : here ? [] : allRecords(project);
  const moved = elsewhere.find((change) =>
    records.some(({ number, target }) => number === change.number && target === upstream.branch),
  );
  if (moved) return moved;
  if (upstream.chosen || (here && (await history.lastHad(commit, here)))) return here;
  for (const change of elsewhere) if (await history.lastHad(commit, change)) return change;
  return here ?? (upstream.assumed ? elsewhere.find(({ status }) => status === 'open') : undefined);
}

/** How the changes below `theirs` differ from those below `base`, where `ours` has not followed. */
async function parentsChanged(
  { project, work }: Inquiry,
  { base, ours, theirs }: Fork,
): Promise<Pick<RelationFacts, 'lacksParents' | 'formerParents' | 'outdatedParent'>> {
  if (parentOf(base) === parentOf(theirs)) return {};
  const idsBelow = async (commit: Commit): Promise<string[]> => {
    const range = [parentOf(commit), `^${work.upstream.commit}`];
    return changeIdsIn(await readCommits(project.git, range, { most: PARENT_DEPTH, files: false }));
  };
  const [before, now] = await Promise.all([idsBelow(base), idsBelow(theirs)]);
  const place = work.commits.findIndex(({ hash }) => hash === ours.hash);
  const own = changeIdsIn(work.commits.slice(0, place));
  const gained = now.filter((id) => !before.includes(id) && !own.includes(id));
  const lost = before.filter((id) => !now.includes(id) && own.includes(id));
  const parent = work.commits.slice(0, place).filter(({ hash }) => hash === parentOf(base) && hash === parentOf(ours));
  const found = await lookUpChanges(project, [...new Set([...gained, ...lost, ...changeIdsIn(parent)])]);
  const open = found.filter(({ status, branch }) => status === 'open' && branch === work.upstream.branch);
  const openOf = (ids: string[]): Change[] => ids.flatMap((id) => open.filter(({ changeId }) => changeId === id));
  const outdatedParent = found.find((change) =>
    parent.some((commit) => isUploaded(commit, change) && commit.hash !== change.current.commit),
  );
  return { lacksParents: openOf(gained), formerParents: openOf(lost), outdatedParent };
}

/** A sync takes a patch set's edits in, but leaves the commit on the changes that the patch set was taken off. */
async function parentsLeftBefore(
  inquiry: Inquiry,
  commit: Commit,
  change: Change,
  { base, madeHere }: Place,
): Promise<Change[] | undefined> {
  if (!madeHere || madeHere === base || inquiry.work.commits[0]?.hash === commit.hash) return undefined;
  const { project } = inquiry;
  const fork = {
    base: await readPatchSet(project, madeHere),
    ours: commit,
    theirs: await readPatchSet(project, change.current),
  };
  return (await parentsChanged(inquiry, fork)).formerParents;
}

async function aboutOpen(inquiry: Inquiry, commit: Commit, change: Change): Promise<Partial<RelationFacts>> {
  const { project, history, work } = inquiry;
  const place = await history.placeOf(commit, change);
  const { base } = place;
  if (!base || commit.hash === change.current.commit) return place;
  const had = base.commit === commit.hash ? commit : await readCommit(project.git, base.commit);
  const isOtherWork = !isUploaded(commit, change) && areOtherWork(had, commit);
  const leftBefore = await parentsLeftBefore(inquiry, commit, change, place);
  if (base === change.current) return { ...place, isOtherWork, formerParents: leftBefore };
  const theirs = await readPatchSet(project, change.current);
  const onlyRebased = unseenPatchSets({ commit, change, base, target: work.upstream.branch }).every(isPlainRebase);
  const fork = { base: had, ours: commit, theirs };
  const [holds, parents, amended] = await Promise.all([
    onlyRebased || holdsTheirEdits(project, fork),
    parentsChanged(inquiry, fork),
    differs(project, had, commit),
  ]);
  const formerParents = leftBefore ?? parents.formerParents;
  return { ...place, ...parents, formerParents, isOtherWork, amended, lacksEdits: !holds || lacksTheirAuthor(fork) };
}

/** To go back from a patch set is to take its edits out only if they are the user's. Another's stay merged. */
async function baseOfMerged(
  project: Project,
  { base, descendsFrom }: Place,
  change: Change,
): Promise<PatchSet | undefined> {
  if (!base || !descendsFrom) return base;
  const left = change.patchSets.filter(
    (patchSet) => patchSet.number > descendsFrom.number && patchSet.number <= base.number && !isPlainRebase(patchSet),
  );
  const own = left.length > 0 ? await ownPatchSets(project, change) : [];
  return left.every((patchSet) => own.includes(patchSet)) ? base : descendsFrom;
}

async function aboutClosed(
  { project, history }: Inquiry,
  commit: Commit,
  change: Change,
): Promise<Partial<RelationFacts>> {
  const uploaded = change.patchSets.find((patchSet) => patchSet.commit === commit.hash);
  const isMerged = change.status === 'merged';
  if (uploaded && (!isMerged || (await history.wasMailedLast(commit, change)))) return { base: uploaded };
  if (!uploaded && isMerged && (await isAncestor(project.git, change.current.commit, commit.hash)))
    return { followsMerge: true, amended: true };
  const place = await history.placeOf(commit, change);
  const base = isMerged ? await baseOfMerged(project, place, change) : place.base;
  if (uploaded && base === uploaded) return { base };
  const last = await readPatchSet(project, base ?? change.current);
  if (!base) return { amended: !(await isAppliedAt(project, commit, last)) };
  // What a merged change's message has gained since can go nowhere.
  const amended = isMerged ? !(await samePatch(project, last, commit)) : await differs(project, last, commit);
  return { base, amended, isOtherWork: areOtherWork(last, commit) };
}

async function relate(inquiry: Inquiry, commit: Commit, changes: Change[]): Promise<Relation> {
  const target = inquiry.work.upstream.branch;
  const change = await pair(inquiry, commit, changes);
  const about = change?.status === 'open' ? aboutOpen : aboutClosed;
  return relationOf({ commit, target, change, ...(change && (await about(inquiry, commit, change))) });
}

/** Only which change each commit is, for a command that acts on the server's side of it. */
export function pairChanges(
  project: Project,
  work: Work,
  changes: Change[],
  commits: Commit[],
): Promise<(Change | undefined)[]> {
  const inquiry = { project, work, history: new BranchHistory(project, work) };
  return Promise.all(commits.map((commit) => pair(inquiry, commit, changes)));
}

/**
 * The relation of each of `commits`, in their order. `changes` are the server's changes with their Change-Ids. Patch
 * sets are fetched where hashes do not tell, and no ref moves.
 */
export async function readRelations(
  project: Project,
  work: Work,
  changes: Change[],
  commits = work.commits,
): Promise<Relation[]> {
  const inquiry = { project, work, history: new BranchHistory(project, work) };
  const relations: Relation[] = [];
  for (const commit of commits) relations.push(await relate(inquiry, commit, changes));
  return relations;
}

/** `ahead` also covers a commit that was only rebased, and a `reland` may be a plain copy. */
export async function hasUnmailedAmend(
  project: Project,
  { kind, commit, base, amended }: Relation,
  change: Change,
): Promise<boolean> {
  if (amended !== undefined && kind !== 'reland') return amended;
  const mailed = await readPatchSet(project, base ?? change.current);
  return (change.status === 'open' && mailed.message !== commit.message) || !(await samePatch(project, mailed, commit));
}
