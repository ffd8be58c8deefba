import { type Commit, describeCommit } from '../model/commit.ts';
import { GcrError } from '../model/errors.ts';
import { withoutChangeId } from '../model/message.ts';
import { counted } from '../model/words.ts';
import type { Context } from '../services/project/context.ts';
import { newIdCommand } from '../services/server/refusals.ts';
import { upstreamName } from '../services/stack/upstream.ts';
import { describePlan } from '../services/syncing/news.ts';
import type { SyncOutcome } from '../services/syncing/syncing.ts';

function conclusion({ changed, pending, upstream }: SyncOutcome, dryRun: boolean): string {
  const name = upstreamName(upstream);
  if (dryRun) return changed ? `Would rebase onto ${name}.` : `Up to date with ${name} as last fetched.`;
  if (!changed) return `Already up to date with ${name}.`;
  return pending.length > 0
    ? `Rebased ${counted(pending.length, 'change')} onto ${name}.`
    : `Up to date with ${name}; nothing is pending.`;
}

/** Commits are named as they are after the rebase, so that the advice can be followed. */
function warnings({ plan, pending }: SyncOutcome): string[] {
  const work = { ...plan.work, commits: pending };
  const now = (commit: Commit): Commit[] =>
    pending.filter(({ message }) => withoutChangeId(message) === withoutChangeId(commit.message)).slice(-1);
  const renew = (commit: Commit): string => `'${newIdCommand(work, commit.hash)}'`;
  const strangers = plan.relations.filter((each) => each.kind === 'no-common-base' && !plan.takenIn.includes(each));
  return [
    ...plan.leftovers
      .flatMap(now)
      .map(
        (commit) =>
          `${describeCommit(commit)} was amended after it was last mailed. Those edits were not merged, so they stay, as a new change; give it its own message with 'gcr reword'.`,
      ),
    ...plan.relands
      .flatMap(now)
      .map(
        (commit) =>
          `${describeCommit(commit)} is kept whole, but has the Change-Id of a merged change; run ${renew(commit)} to reland it.`,
      ),
    ...strangers
      .flatMap(({ commit }) => now(commit))
      .map(
        (commit) =>
          `${describeCommit(commit)} may be other work than the change with its Change-Id; run 'gcr sync --combine' to merge the two, or ${renew(commit)} to part them.`,
      ),
  ];
}

export function reportSync({ dialog, dryRun }: Context, outcome: SyncOutcome): void {
  const { plan, broughtIn, upstream } = outcome;
  for (const line of describePlan(plan, dryRun ? 'would' : 'did')) dialog.say(line);
  for (const line of warnings(outcome)) dialog.warn(line);
  if (broughtIn > 0)
    dialog.say(
      `${dryRun ? 'Would bring' : 'Brought'} in ${counted(broughtIn, 'new commit')} from ${upstreamName(upstream)}.`,
    );
  dialog.say(conclusion(outcome, dryRun));
  if (plan.messageConflicts.length === 0 || dryRun) return;
  throw new GcrError('your message and the one on the server changed the same lines', {
    why: 'Both versions are now in the message, between conflict markers.',
    next: "Run 'gcr reword' and keep the text that you want.",
  });
}
