import { type Change, isSameAccount } from './change.ts';

export interface Attention {
  whose: 'yours' | 'reviewers' | 'nobody';
  reason: string;
  /** The command to run next, if it is the user's turn. */
  next?: string;
}

export interface LocalVersion {
  /** The local commit. */
  hash: string;
  /** The server's commits that this clone is known to have had. */
  had: (string | undefined)[];
  /** What to put after a command to name this commit: empty for the only one, else a space and its hash. */
  revision: string;
  isCurrentBranch: boolean;
}

/** Kinds of patch set that change neither the code nor the message. */
export function isPlainRebase(kind: string): boolean {
  return ['TRIVIAL_REBASE', 'NO_CHANGE', 'MERGE_FIRST_PARENT_UPDATE'].includes(kind);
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

/** Who has to act for a change to move on, and how. `change` is undefined when the server does not have it. */
export function attentionOf(
  change: Change | undefined,
  { hash, had, revision, isCurrentBranch }: LocalVersion,
): Attention {
  if (!change) return { whose: 'yours', reason: 'it is not mailed yet', next: `gcr mail${revision}` };
  if (change.status !== 'open') {
    const reopen = change.status === 'merged' ? 'gcr sync' : `gcr restore ${change.number}`;
    return { whose: 'nobody', reason: `it is ${change.status}`, next: isCurrentBranch ? reopen : 'gcr prune' };
  }
  const at = change.patchSets.findLastIndex(({ commit }) => commit === hash || had.includes(commit));
  const later = change.patchSets.slice(at + 1).filter(({ kind }) => !isPlainRebase(kind));
  if (at >= 0 ? later.length > 0 : !isSameAccount(change.current.uploader, change.owner)) {
    return { whose: 'yours', reason: 'the server has a newer patch set', next: 'gcr sync' };
  }
  if (change.patchSets[at]?.commit !== hash)
    return { whose: 'yours', reason: 'it has changed since the last mail', next: `gcr mail${revision}` };
  return reviewTurn(change, revision);
}
