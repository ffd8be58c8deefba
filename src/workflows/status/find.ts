// Finds the change in hand, and the branch that holds it.
import type { Change } from '../../model/change.ts';
import { parseChangeRef } from '../../model/change-ref.ts';
import type { Commit } from '../../model/commit.ts';
import { reasonOf } from '../../model/errors.ts';
import { changeIdOf, isChangeId } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Relation } from '../../model/relation.ts';
import type { Project } from '../../services/project/project.ts';
import { findTargets } from '../../services/review/target.ts';
import { lookUpChanges, mayAskGerrit } from '../../services/server/look-up.ts';
import { readRelations } from '../../services/server/relations.ts';
import { readBranches } from '../../services/stack/branches.ts';
import { pickPending, readStack, type Work, workOf } from '../../services/stack/stack.ts';

export interface InHand {
  work?: Work;
  commit?: Commit;
  change?: Change;
  /** Of all commits of `work`, oldest first. Empty when the server could not be asked. */
  relations: Relation[];
  serverFailure?: string;
}

async function relate(project: Project, work: Work, known: Change[] = []): Promise<Relation[]> {
  const ids = changeIdsIn(work.commits);
  const isKnown = ids.every((id) => known.some(({ changeId }) => changeId === id));
  const found = isKnown ? [] : await lookUpChanges(project, ids, { review: true });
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

/** `typed` is a revision, or a change's number, URL or Change-Id. Without it, the top commit is in hand. */
export async function findInHand(project: Project, typed: string | undefined): Promise<InHand> {
  if (typed !== undefined && (parseChangeRef(typed) || isChangeId(typed))) {
    const [target] = await findTargets(project, typed, { review: true });
    if (target) return holding(project, target.change);
  }
  const stack = await readStack(project);
  const work = workOf(project, stack);
  const commit = typed === undefined ? stack.commits.at(-1) : await pickPending(project, stack, typed);
  if (!commit) return { work, relations: [] };
  const relations = mayAskGerrit(project)
    ? await relate(project, work).catch(reasonOf)
    : 'the remote is not a Gerrit server';
  if (typeof relations === 'string') return { work, commit, relations: [], serverFailure: relations };
  return { work, commit, relations, change: relations.find((relation) => relation.commit === commit)?.change };
}
