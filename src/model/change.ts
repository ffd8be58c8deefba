/** A change on Gerrit, the same whether it was read over REST or SSH. */
export interface Change {
  number: number;
  project: string;
  branch: string;
  changeId: string;
  subject: string;
  status: 'open' | 'merged' | 'abandoned';
  url: string;
  owner: Account;
  wip: boolean;
  private: boolean;
  topic?: string;
  hashtags: string[];
  /** ISO 8601. */
  updated?: string;
  /** Undefined where the transport cannot tell. */
  hasOpenThreads?: boolean;
  current: PatchSet;
  /** Oldest first; the last is `current`. */
  patchSets: PatchSet[];
  /** Present when asked for. */
  review?: ReviewState;
}

export interface Account {
  id?: number;
  name?: string;
  email?: string;
  username?: string;
}

export interface PatchSet {
  number: number;
  commit: string;
  /** refs/changes/NN/N/P */
  ref: string;
  /** Gerrit's word for how it differs from the one before: REWORK, TRIVIAL_REBASE, NO_CODE_CHANGE and so on. */
  kind: string;
  /** Who really made it, even when on someone's behalf. */
  uploader: Account;
}

export interface Vote {
  label: string;
  value: number;
  by: Account;
}

/** An entry in a change's log: an upload, a review, a bot's report, or a notice such as "Abandoned". */
export interface ChangeMessage {
  kind: 'upload' | 'review' | 'notice';
  /** Who really wrote it, even when on someone's behalf. */
  author: Account;
  isFromBot: boolean;
  /** ISO 8601. */
  date: string;
  patchSet: number;
  /** A vote that was taken back has the value 0. */
  votes: Omit<Vote, 'by'>[];
  /** Without Gerrit's heading. */
  text: string;
  /** How many comments were published with it. */
  comments: number;
}

/** What the signed-in user may do on a change. */
export interface Rights {
  /** The labels on which they may vote +1. */
  labels: string[];
  /** Known only once the change meets its requirements. */
  maySubmit: boolean;
  /** Why the server would refuse all the same. */
  submitRefusal?: { text: string; isConflict: boolean };
}

/** The optional fields are those that SSH cannot tell. */
export interface ReviewState {
  /** Non-zero votes on the current patch set. */
  votes: Vote[];
  reviewers: Account[];
  /** Oldest first. */
  messages: ChangeMessage[];
  /** The names of the project's labels. */
  labels?: string[];
  /** Names of the submit requirements that are not met. */
  blockers?: string[];
  /** What the server says of each requirement, by name. */
  descriptions?: Record<string, string | undefined>;
  submittable?: boolean;
  unresolvedThreads?: number;
  attention?: Account[];
}

export function nameOf(account: Account): string {
  return account.name ?? account.username ?? account.email ?? `account ${account.id ?? 'unknown'}`;
}

/** SSH gives no ids, so accounts are compared by the best thing that both have. */
export function isSameAccount(a: Account | undefined, b: Account | undefined): boolean {
  const key = (['id', 'username', 'email'] as const).find((name) => a?.[name] !== undefined && b?.[name] !== undefined);
  return key !== undefined && a?.[key] === b?.[key];
}

/** Matches the refs of all of a change's patch sets. */
export function patchSetPattern(change: number): string {
  return patchSetRef(change, 1).replace(/1$/, '*');
}

export function patchSetRef(change: number, patchSet: number): string {
  return `refs/changes/${String(change % 100).padStart(2, '0')}/${change}/${patchSet}`;
}
