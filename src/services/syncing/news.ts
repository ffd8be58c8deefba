// What a sync does besides rebasing.
import { describeCommit, shortHash } from '../../model/commit.ts';
import { uploadersOf } from '../server/refusals.ts';
import type { SyncPlan } from './plan.ts';

const VERBS = {
  did: { drop: 'Dropped', take: 'Took in', keep: 'Kept' },
  would: { drop: 'Would drop', take: 'Would take in', keep: 'Would keep' },
  does: { drop: 'Dropping', take: 'Taking in', keep: 'Keeping' },
};

export function describePlan(plan: SyncPlan, tense: keyof typeof VERBS): string[] {
  const { drop, take, keep } = VERBS[tense];
  const taken = plan.takenIn.map((relation) => {
    const { change } = relation;
    return `${take} patch set ${change?.current.number} of change ${change?.number}, by ${uploadersOf(relation)}.`;
  });
  return [
    ...plan.merged.map((commit) => `Merged upstream, so no longer pending: ${describeCommit(commit)}`),
    ...plan.squashes.map(
      ({ lower, upper }) =>
        `On the server, change ${lower.change?.number} was squashed into change ${upper.change?.number}.`,
    ),
    ...plan.dropped.map((commit) => `${drop} ${describeCommit(commit)}; 'gcr undo' brings it back.`),
    ...plan.editedMerges.map(({ hash }) => `${keep} the edits that were made in the merge ${shortHash(hash)}.`),
    ...taken,
    ...plan.added.map(
      ({ number, subject }) => `${take} change ${number}, which joined the stack on the server: ${subject}`,
    ),
    ...plan.leftOpen.map(
      ({ number, branch }) => `Change ${number} stays open for ${branch}; this work is a copy of it.`,
    ),
  ];
}

/** For a sync that has stopped half way, since whatever finishes it no longer has the plan. */
export function describeStoppedPlan(plan: SyncPlan): string[] {
  return [
    ...describePlan(plan, 'does'),
    ...plan.leftovers.map((commit) => `Keeping what was not merged of ${describeCommit(commit)}, as a new change.`),
    ...plan.relands.map((commit) => `Keeping ${describeCommit(commit)} whole, with the Change-Id of a merged change.`),
  ];
}
