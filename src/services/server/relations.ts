// Finds the patch sets on the server that this clone never had.

import { readCommits } from '../../git/commits.ts';
import { pathsBetween } from '../../git/diffs.ts';
import { listCommitsIn } from '../../git/history.ts';
import { readLastingReflog } from '../../git/refs.ts';
import { transplant } from '../../git/trees.ts';
import { type Change, nameOf, type PatchSet } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { lazy } from '../../model/lazy.ts';
import { changeFor } from '../../model/pairing.ts';
import { isPlainRebase } from '../../model/turn.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { headRef } from '../stack/rewrite.ts';
import type { Stack } from '../stack/stack.ts';
import { fetchPatchSets } from './fetch.ts';
import { allMailedCommits, mailedRecord } from './mailed.ts';

export interface Standing {
  commit: Commit;
  change: Change;
  /** The newest patch set that this clone has had. */
  known: PatchSet | undefined;
  /** Those after it, less plain rebases. */
  foreign: PatchSet[];
}

/**
 * Every commit that has been on this branch or was mailed from this clone. Merely holding the object does not
 * count, since looking at a patch set fetches it; nor does one that a sync took in, if the sync was undone.
 */
export async function ownCommits(project: Project, stack: Stack): Promise<Set<string>> {
  const tips = [stack.head, ...(await readLastingReflog(project.git, headRef(project))), ...allMailedCommits(project)];
  return listCommitsIn(project.git, [...tips, `^${stack.branchpoint}`]);
}

/** How each of `commits` stands to its open change. Commits without one are left out. */
export async function readStandings(
  project: Project,
  stack: Stack,
  commits: Commit[],
  changes: Change[],
): Promise<Standing[]> {
  const history = lazy(() => ownCommits(project, stack));
  const standings: Standing[] = [];
  for (const commit of commits) {
    const change = changeFor(commit, changes, stack.upstream.branch);
    if (change?.status !== 'open') continue;
    const record = project.refs.get(mailedRecord(change.branch, change.changeId));
    const had = [commit.hash, record].includes(change.current.commit)
      ? new Set([change.current.commit])
      : await history();
    const at = change.patchSets.findLastIndex((patchSet) => had.has(patchSet.commit));
    const foreign = change.patchSets.slice(at + 1).filter(({ kind }) => !isPlainRebase(kind));
    standings.push({ commit, change, known: change.patchSets[at], foreign });
  }
  return standings;
}

/** Whether two commits make the same edits, wherever each stands. */
export async function samePatch(project: Project, a: Commit, b: Commit): Promise<boolean> {
  if (a.hash === b.hash || (a.tree === b.tree && a.parents[0] === b.parents[0])) return true;
  const moved = await transplant(project.git, a, b.parents[0] ?? b.hash);
  return moved.conflicts.length === 0 && moved.tree === b.tree;
}

export interface Divergence extends Standing {
  theirs: Commit;
  base: Commit | undefined;
}

/** Fetches what the server has, where it holds something that the local commit lacks. */
export async function readDivergences(project: Project, standings: Standing[]): Promise<Divergence[]> {
  const behind = standings.filter(({ foreign }) => foreign.length > 0);
  await fetchPatchSets(
    project,
    behind.map(({ change }) => change.current),
  );
  const divergences: Divergence[] = [];
  for (const standing of behind) {
    const { change, known, commit } = standing;
    const [theirs, base] = await readCommits(project.git, [change.current.commit, ...(known ? [known.commit] : [])], {
      exact: true,
    });
    if (!theirs || (theirs.message === commit.message && (await samePatch(project, commit, theirs)))) continue;
    divergences.push({ ...standing, theirs, base });
  }
  return divergences;
}

export function uploadersOf({ foreign }: Standing): string {
  return [...new Set(foreign.map(({ uploader }) => nameOf(uploader)))].join(' and ');
}

async function whatChanged({ git }: Project, { commit, base = commit, theirs }: Divergence): Promise<string[]> {
  const { tree } = await transplant(git, base, theirs.parents[0] ?? theirs.hash);
  const paths = await pathsBetween(git, tree, theirs.tree);
  return [...(base.message === theirs.message ? [] : ['the commit message']), ...paths];
}

/** The overwrite guard. `overwrite` is the command that would go on regardless, if there is one. */
export async function refuseToOverwrite(project: Project, standings: Standing[], overwrite?: string): Promise<void> {
  const [divergence] = await readDivergences(project, standings);
  if (!divergence) return;
  const { change, foreign } = divergence;
  const changed = listed((await whatChanged(project, divergence)).map((item) => `  ${item}`));
  const numbers = foreign.map(({ number }) => number).join(', ');
  throw new GcrError(
    `${uploadersOf(divergence)} uploaded patch set ${numbers} of change ${change.number}, which this clone never had`,
    {
      why: changed ? `It changes:\n${changed}` : undefined,
      next: ["Run 'gcr sync' to merge it with your work.", ...(overwrite ? [`Run '${overwrite}' to discard it.`] : [])],
    },
  );
}
