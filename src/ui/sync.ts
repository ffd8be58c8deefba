import { describeCommit } from '../model/commit.ts';
import { GcrError } from '../model/errors.ts';
import { counted } from '../model/words.ts';
import type { Context } from '../services/project/context.ts';
import { uploadersOf } from '../services/server/relations.ts';
import { upstreamName } from '../services/stack/upstream.ts';
import type { SyncOutcome } from '../services/syncing/syncing.ts';

function conclusion({ changed, pending, upstream }: SyncOutcome, dryRun: boolean): string {
  const name = upstreamName(upstream);
  if (dryRun) return changed ? `Would rebase onto ${name}.` : `Up to date with ${name} as last fetched.`;
  if (!changed) return `Already up to date with ${name}.`;
  return pending.length > 0
    ? `Rebased ${counted(pending.length, 'change')} onto ${name}.`
    : `Up to date with ${name}; nothing is pending.`;
}

export function reportSync({ dialog, dryRun }: Context, outcome: SyncOutcome): void {
  const { plan } = outcome;
  const took = dryRun ? 'Would take in' : 'Took in';
  for (const commit of plan.merged) dialog.say(`Merged upstream, so no longer pending: ${describeCommit(commit)}`);
  for (const commit of plan.leftovers) {
    dialog.warn(
      `${describeCommit(commit)} was amended after it was last mailed. Those edits were not merged, so they stay, as a new change; give it its own message with 'gcr reword'.`,
    );
  }
  for (const divergence of plan.takenIn) {
    const { current, number } = divergence.change;
    dialog.say(`${took} patch set ${current.number} of change ${number}, by ${uploadersOf(divergence)}.`);
  }
  dialog.say(conclusion(outcome, dryRun));
  if (plan.messageConflicts.length === 0 || dryRun) return;
  throw new GcrError('your message and the one on the server changed the same lines', {
    why: 'Both versions are now in the message, between conflict markers.',
    next: "Run 'gcr reword' and keep the text that you want.",
  });
}
