// Decides which change each commit is, and refuses where that is not what the user can mean.

import { type Change, nameOf } from '../../model/change.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { type Explanation, GcrError } from '../../model/errors.ts';
import { changeIdOf } from '../../model/message.ts';
import { isUploaded } from '../../model/pairing.ts';
import type { Relation, RelationKind } from '../../model/relation.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { newIdCommand } from '../server/refusals.ts';
import { hasUnmailedAmend } from '../server/relations.ts';
import { listCommits, type Work } from '../stack/stack.ts';

export function refuseSharedIds(commits: Commit[], changes: Change[]): void {
  for (const commit of commits) {
    const id = changeIdOf(commit.message);
    const twins = commits.filter((other) => id && changeIdOf(other.message) === id);
    if (twins.length < 2) continue;
    const change = changes.find(({ changeId }) => changeId === id);
    const keeper = twins.find((twin) => isUploaded(twin, change)) ?? commit;
    const other = twins.find((twin) => twin !== keeper) ?? commit;
    throw new GcrError(`${twins.length} commits have the same Change-Id, ${id}`, {
      why: listCommits(twins),
      next: [
        "If they are one change, fold them with 'gcr rebase-work'.",
        `If not, ${shortHash(keeper.hash)} keeps the id: run 'gcr change --into ${shortHash(other.hash)} --new-id -q'.`,
      ],
    });
  }
}

/** An abandoned change lies under the commit to be mailed. */
export class AbandonedBelow extends GcrError {
  constructor(
    readonly change: Change,
    explanation: Explanation,
  ) {
    super(`change ${change.number} is abandoned, so nothing can be built on it`, explanation);
  }
}

function closedChange(
  work: Work,
  { commit, kind }: Relation,
  change: Change,
  isTop: boolean,
  theirs: boolean,
): GcrError {
  const why = `${describeCommit(commit)}\n${change.url}`;
  const renew = `Run '${newIdCommand(work, commit.hash)}' to make it a new change.`;
  const restore = theirs ? [] : [`Run 'gcr restore ${change.number}' to reopen it.`];
  if (kind === 'abandoned' && !isTop) {
    const drop = `Run 'gcr sync --drop ${change.number}' to take it off this branch.`;
    return new AbandonedBelow(change, { why, next: [drop, ...restore, renew] });
  }
  if (kind === 'reland')
    return new GcrError(`change ${change.number} is merged, and this commit is built on it with the same Change-Id`, {
      why,
      next: renew,
    });
  const ways: Partial<Record<RelationKind, string[]>> = {
    merged: ["Run 'gcr sync' to drop it from this branch.", renew],
    'merged-with-more': ["Run 'gcr sync' to keep just what was not merged, as a new change.", renew],
    abandoned: [...restore, renew],
  };
  return new GcrError(`change ${change.number} is ${change.status}, so it takes no more patch sets`, {
    why,
    next: ways[kind],
  });
}

/** `others` are the changes that belong to someone else, which the user may not restore. */
export function refuseClosedChanges(work: Work, relations: Relation[], others: Change[]): void {
  for (const relation of relations) {
    const { commit, change } = relation;
    if (!change || change.status === 'open') continue;
    const isTop = relation === relations.at(-1);
    // Gerrit does not mind a merged commit under the one that is mailed, as long as it has seen that very commit.
    if (change.status === 'merged' && !isTop && isUploaded(commit, change)) continue;
    throw closedChange(work, relation, change, isTop, others.includes(change));
  }
}

/** The rebase leaves behind all that is below, so it is named only where none of that is the user's. */
async function wayBackOnto(
  project: Project,
  relations: Relation[],
  changes: Change[],
  others: Change[],
): Promise<string> {
  const lower = relations.slice(0, relations.findLastIndex(({ change }) => change && changes.includes(change)) + 1);
  const isTheirs = ({ change }: Relation): boolean => change !== undefined && others.includes(change);
  const edited: Relation[] = [];
  for (const each of lower) if (!each.change || (await hasUnmailedAmend(project, each, each.change))) edited.push(each);
  const theirs = edited.find(isTheirs)?.change;
  if (theirs) return `If you did not mean to edit change ${theirs.number}, 'gcr undo' reverses the last gcr command.`;
  const below = lower[lower.findIndex(({ change }) => change && changes.includes(change)) - 1];
  if (below && edited.length > 0)
    return `Their commit stands on work of yours that has changed; 'gcr mail ${shortHash(below.commit.hash)}' mails that alone.`;
  const top = lower.at(-1);
  if (!top?.change || !lower.every(isTheirs))
    return "If their commit was only rebased, run 'gcr undo' to get back onto it.";
  const restack = `git rebase --onto ${shortHash(top.change.current.commit)} ${shortHash(top.commit.hash)}`;
  return `If you have not edited their work, '${restack}' puts yours on their patch set.`;
}

/** `changes` are those of `others` that would get a patch set. */
export async function confirmUploadToOthers(
  project: Project,
  relations: Relation[],
  changes: Change[],
  others: Change[],
): Promise<void> {
  if (changes.length === 0) return;
  const { dialog } = project.context;
  const what = "mailing would upload a patch set to someone else's change";
  const why = listed(changes.map(({ number, owner, subject }) => `${number} by ${nameOf(owner)}: ${subject}`));
  if (dialog.canAsk) {
    dialog.warn(`${what}:\n  ${why.replaceAll('\n', '\n  ')}`);
    if (await dialog.confirm('Upload it anyway?', false)) return;
  }
  throw new GcrError(what, {
    why,
    next: [await wayBackOnto(project, relations, changes, others), "If you mean it, run 'gcr mail --allow-others'."],
  });
}
