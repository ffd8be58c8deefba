import { type Change, isSameAccount } from './change.ts';
import type { Relation } from './relation.ts';
import { shellQuote } from './words.ts';

export interface Attention {
  whose: 'yours' | 'reviewers' | 'nobody';
  reason: string;
  /** The command to run next, if it is the user's turn. */
  next?: string;
}

export interface LocalVersion {
  /** What to put after a command to name this commit: empty for the only one, else a space and its hash. */
  revision: string;
  isCurrentBranch: boolean;
}

function reviewTurn({ review, owner, wip }: Change, revision: string): Attention {
  const yours = (reason: string, next: string): Attention => ({ whose: 'yours', reason, next: next + revision });
  const { votes = [], attention, unresolvedThreads, submittable } = review ?? {};
  const ownerIsDue = attention?.some((account) => isSameAccount(account, owner)) ?? false;
  const othersAreDue = attention?.some((account) => !isSameAccount(account, owner)) ?? false;
  const awaitsOwner = ownerIsDue || !othersAreDue;
  if (unresolvedThreads && awaitsOwner) return yours('answer the comments', 'gcr comments');
  if (wip) return yours('it is work in progress', 'gcr mail --ready');
  if (submittable) return yours('it is approved', 'gcr submit');
  if (votes.some(({ value }) => value < 0) && awaitsOwner)
    return yours('it has a vote against it', 'gcr comments --all');
  if (ownerIsDue && !othersAreDue) return yours('a reviewer has answered', 'gcr comments --all');
  return { whose: 'reviewers', reason: 'waiting for review' };
}

/** Who has to act for a change to move on, and how. */
export function attentionOf({ kind, change }: Relation, { revision, isCurrentBranch }: LocalVersion): Attention {
  const yours = (reason: string, next: string): Attention => ({ whose: 'yours', reason, next });
  const finished = (next: string): Attention => ({
    whose: 'nobody',
    reason: `it is ${kind}`,
    next: isCurrentBranch ? next : 'gcr prune',
  });
  if (!change) return yours('it is not mailed yet', `gcr mail${revision}`);
  switch (kind) {
    case 'ahead':
      return yours('it has changed since the last mail', `gcr mail${revision}`);
    case 'behind':
    case 'diverged':
      return yours('the server has a newer patch set', 'gcr sync');
    case 'no-common-base':
      return yours('it may be other work than that change', 'gcr sync --combine');
    case 'other-branch':
      return yours(`that change is for ${change.branch}`, `gcr sync --branch ${shellQuote(change.branch)}`);
    case 'merged-with-more':
      return yours('it has edits that were not merged', 'gcr sync');
    case 'reland':
      return yours("it has a merged change's id", `gcr change${revision && ` --into${revision}`} --new-id -q`);
    case 'merged':
      return finished('gcr sync');
    case 'abandoned':
      return finished(`gcr restore ${change.number}`);
    default:
      return reviewTurn(change, revision);
  }
}
