export type Awaited = 'reviewer' | 'maintainer' | 'tests' | 'parent' | 'hold' | 'freeze' | 'owner' | 'auto-submit';

/** What the user has to do for a change to move on, or what it waits for. */
export interface Step {
  whose: 'yours' | 'reviewers' | 'nobody';
  /** While it is the reviewers' turn. */
  awaited?: Awaited;
  /** Follows "Your turn:", "Finished:" or "Waiting for". */
  reason: string;
  /** A command that this user can run, and that will not be refused. */
  next?: string;
  /** The command works only while the change's branch is checked out. */
  needsBranch?: boolean;
}

export function yours(reason: string, next?: string): Step {
  return { whose: 'yours', reason, next };
}

export function yoursOnBranch(reason: string, next: string): Step {
  return { ...yours(reason, next), needsBranch: true };
}

export function waiting(awaited: Awaited, reason: string, next?: string): Step {
  return { whose: 'reviewers', awaited, reason, next };
}
