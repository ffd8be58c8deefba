// Checks every named commit, and all that would be merged along with it. Nothing is written to the server.

import { type Companions, submittedTogether } from '../../gerrit/actions.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { isFixup } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Relation } from '../../model/relation.ts';
import { refuseClosedChanges } from '../../services/mailing/identity.ts';
import type { Project } from '../../services/project/project.ts';
import { BranchHistory } from '../../services/server/bases.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { refuseHidden } from '../../services/server/look-up.ts';
import { refuseOtherBranch, refuseToOverwrite } from '../../services/server/refusals.ts';
import { readRelations } from '../../services/server/relations.ts';
import { readStack, type Work, workOf } from '../../services/stack/stack.ts';
import { type Merge, refuseCompanions } from './companions.ts';
import { refuseAmendedBelow, refuseMarked, refuseUnfolded, refuseUnmailedBelow, requireReady } from './guards.ts';

export interface Upload {
  /** In the stack, from the bottom. */
  position: number;
  commit: Commit;
  change: Change;
}

export interface SubmitPlan {
  /** The highest named commit that the server lacks. Mailing it takes those below along. */
  upload: Upload | undefined;
  /** In the order that was named. */
  merges: Merge[];
}

interface Survey {
  project: Project;
  work: Work;
  /** From the bottom of the stack up to the highest named commit. */
  relations: Relation[];
  ignoreMarker: boolean;
}

async function survey(project: Project, positions: number[], ignoreMarker: boolean): Promise<Survey> {
  const server = connectGerrit(project);
  const work = workOf(project, await readStack(project));
  const upTo = work.commits.slice(0, Math.max(...positions) + 1);
  const named = changeIdsIn(upTo.filter((_, at) => positions.includes(at)));
  const found = await server.findChanges(changeIdsIn(upTo));
  await refuseHidden(project, named, found);
  const known = await Promise.all(
    found.map((each) => (named.includes(each.changeId) ? server.refresh(each, { review: true }) : each)),
  );
  return { project, work, ignoreMarker, relations: await readRelations(project, work, known, upTo) };
}

async function checkCommits({ project, work, ignoreMarker }: Survey, relations: Relation[]): Promise<void> {
  if (!ignoreMarker) refuseMarked(relations.map(({ commit }) => commit));
  const former = work.commits.some(({ message }) => isFixup(message))
    ? await new BranchHistory(project, work).versions()
    : [];
  for (const { commit } of relations) refuseUnfolded(commit, work.commits, former);
  await refuseToOverwrite(project, work, relations);
}

async function checkNamed(surveyed: Survey, position: number): Promise<Change> {
  const relation = surveyed.relations[position] as Relation;
  const { commit, change, kind } = relation;
  if (!change)
    throw new GcrError(`${describeCommit(commit)} has not been mailed`, {
      next: "Run 'gcr mail', and submit it once it is approved.",
    });
  refuseOtherBranch([relation], 'gcr mail');
  if (kind === 'merged') return change;
  if (change.status === 'merged') refuseClosedChanges(surveyed.work, [relation], []);
  await checkCommits(surveyed, [relation]);
  requireReady(change);
  if (kind === 'ahead') refuseUnmailedBelow(commit, surveyed.relations.slice(0, position));
  return change;
}

/** `gone` are the numbers of the changes that are merged by then. */
async function planMerge(surveyed: Survey, position: number, change: Change, gone: Set<number>): Promise<Merge> {
  const none: Companions = { changes: [], hidden: 0 };
  if (change.status === 'merged' || gone.has(change.number))
    return { change, isDone: true, below: [], companions: none };
  const lower = surveyed.relations.slice(0, position).filter((each) => !gone.has(each.change?.number ?? 0));
  const together = await submittedTogether(await connectGerrit(surveyed.project).rest(), change);
  const changes = together.changes.filter(({ number }) => !gone.has(number));
  await checkCommits(
    surveyed,
    lower.filter((each) => changes.some(({ number }) => number === each.change?.number)),
  );
  const below = lower.flatMap((each) => (each.change?.status === 'open' ? [each.change] : []));
  return { change, isDone: false, below, companions: { ...together, changes } };
}

/** An upload may rewrite the stack, so the commits are named by their positions. */
export async function planSubmit(project: Project, positions: number[], ignoreMarker = false): Promise<SubmitPlan> {
  const surveyed = await survey(project, positions, ignoreMarker);
  const { relations } = surveyed;
  const named: { position: number; change: Change }[] = [];
  for (const position of positions) named.push({ position, change: await checkNamed(surveyed, position) });
  const top = relations.findLastIndex(({ kind }, at) => kind === 'ahead' && positions.includes(at));
  const { commit, change } = relations[top] ?? {};
  const unnamed = relations.filter((_, at) => at < top && !positions.includes(at));
  if (commit) await refuseAmendedBelow(project, commit, unnamed);
  const outdated = relations.slice(0, top + 1).flatMap((each) => (each.kind === 'ahead' ? [each.change?.number] : []));
  const merges: Merge[] = [];
  const gone = new Set<number>();
  for (const { position, change } of named) {
    const merge = await planMerge(surveyed, position, change, gone);
    const numbers = [change, ...merge.companions.changes].map(({ number }) => number);
    // What the server says of a change that is yet to be uploaded is checked by the plan after the upload.
    if (!numbers.some((number) => outdated.includes(number))) refuseCompanions(project, merge, ignoreMarker);
    for (const number of numbers) gone.add(number);
    merges.push(merge);
  }
  return { upload: commit && change && { position: top, commit, change }, merges };
}
