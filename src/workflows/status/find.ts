// Finds the change in hand, and the branch that holds it.
import { readCommit, resolveCommit } from '../../git/commits.ts';
import type { Change } from '../../model/change.ts';
import { parseChangeRef } from '../../model/change-ref.ts';
import type { Commit } from '../../model/commit.ts';
import { ignoreFailure, reasonOf } from '../../model/errors.ts';
import { changeIdOf, isChangeId } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Relation } from '../../model/relation.ts';
import type { Project } from '../../services/project/project.ts';
import { findTargets } from '../../services/review/target.ts';
import { lookUpChanges, mayAskGerrit, refuseHidden } from '../../services/server/look-up.ts';
import { mailedTag } from '../../services/server/mailed.ts';
import { readRelations } from '../../services/server/relations.ts';
import { readBranches } from '../../services/stack/branches.ts';
import { pickPending, readStack, type Stack, type Work, workOf } from '../../services/stack/stack.ts';

export interface InHand {
  work?: Work;
  commit?: Commit;
  change?: Change;
  /** Of all commits of `work`, oldest first. Empty when the server could not be asked. */
  relations: Relation[];
  /** With nothing pending: the change that the branch last mailed, if it is closed. */
  finished?: Change;
  serverFailure?: string;
}

async function relate(project: Project, work: Work, known: Change[] = []): Promise<Relation[]> {
  const ids = changeIdsIn(work.commits);
  const isKnown = ids.every((id) => known.some(({ changeId }) => changeId === id));
  const found = isKnown ? [] : await lookUpChanges(project, ids, { review: true });
  await refuseHidden(project, ids.slice(-1), [...known, ...found]);
  const others = found.filter(({ number }) => !known.some((change) => change.number === number));
  return readRelations(project, work, [...known, ...others]);
}

/** The current branch is preferred to another that has the change too. */
async function holding(project: Project, change: Change): Promise<InHand> {
  const isCurrent = ({ name }: Work): number => Number(name === project.head.branch);
  const candidates = (await readBranches(project, { files: true }))
    .filter(({ commits }) => commits.some(({ message }) => changeIdOf(message) === change.changeId))
    .sort((a, b) => isCurrent(b) - isCurrent(a));
  for (const work of candidates) {
    // With a backport about, only all of the Change-Id's changes tell which one a commit is.
    const relations = await relate(project, work, work.upstream.branch === change.branch ? [change] : []);
    const relation = relations.find((candidate) => candidate.change?.number === change.number);
    if (relation) return { work, relations, commit: relation.commit, change: relation.change };
  }
  return { change, relations: [] };
}

/** What makes `gcr prune` delete a branch that has been synced since its change was closed. */
async function finishedChange(project: Project, work: Work): Promise<Change | undefined> {
  const tag = work.name && work.name !== work.upstream.branch && project.refs.get(mailedTag(work.name));
  if (!tag || !mayAskGerrit(project)) return undefined;
  const mailed = [await readCommit(project.git, tag)];
  const changes = await lookUpChanges(project, changeIdsIn(mailed), {});
  const [relation] = await readRelations(project, work, changes, mailed);
  return relation?.change?.status === 'open' || relation?.amended ? undefined : relation?.change;
}

/** The pending commit that a revision names, on this branch or else on another. */
async function findPending(project: Project, stack: Stack, typed: string): Promise<{ work: Work; commit: Commit }> {
  const hash = await resolveCommit(project.git, typed);
  const current = workOf(project, stack);
  const isNamed = (commit: Commit): boolean => commit.hash === hash;
  const branches = stack.commits.some(isNamed) ? [] : await readBranches(project, { files: true });
  const holders = branches.filter(({ commits }) => commits.some(isNamed));
  const work = holders.find(({ name }) => name === typed) ?? holders[0] ?? current;
  return { work, commit: work.commits.find(isNamed) ?? (await pickPending(project, stack, typed)) };
}

/** `typed` is a revision, or a change's number, URL or Change-Id. Without it, the top commit is in hand. */
export async function findInHand(project: Project, typed: string | undefined): Promise<InHand> {
  if (typed !== undefined && (parseChangeRef(typed) || isChangeId(typed))) {
    const [target] = await findTargets(project, typed, { review: true });
    if (target) return holding(project, target.change);
  }
  const stack = await readStack(project);
  const { work, commit } =
    typed === undefined
      ? { work: workOf(project, stack), commit: stack.commits.at(-1) }
      : await findPending(project, stack, typed);
  if (!commit) return { work, relations: [], finished: await finishedChange(project, work).catch(ignoreFailure) };
  const relations = mayAskGerrit(project)
    ? await relate(project, work).catch(reasonOf)
    : 'the remote is not a Gerrit server';
  if (typeof relations === 'string') return { work, commit, relations: [], serverFailure: relations };
  return { work, commit, relations, change: relations.find((relation) => relation.commit === commit)?.change };
}
