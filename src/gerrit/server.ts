import type { Account, Change } from '../model/change.ts';

export interface CallOptions {
  /** The whole call, retries included. */
  deadlineMs?: number;
}

export interface QueryOptions extends CallOptions {
  /** Also fills `review`, which costs the server more. */
  review?: boolean;
  /** The ids that need not be on the server. Any other that anonymous readers cannot see is worth signing in for. */
  mayBeAbsent?(changeId: string): boolean;
}

export interface WriteOptions<T> extends CallOptions {
  body?: unknown;
  /**
   * Asked when the reply was lost: the write's outcome if it took effect, else undefined, and then it is sent
   * once more. Without this, a lost reply is an error that says the write may have happened.
   */
  landed?: () => Promise<T | undefined>;
}

/** Gerrit's REST API. Paths start with a slash and leave out `/a`. Every failure is a GcrError. */
export interface GerritRest {
  /** Ends with a slash. */
  readonly webUrl: string;
  get<T>(path: string, options?: CallOptions): Promise<T>;
  /** Under -n nothing is sent, and the result is undefined. An error status is a RestError. */
  write<T>(method: 'POST' | 'PUT' | 'DELETE', path: string, options?: WriteOptions<T>): Promise<T>;
}

/** One project on one Gerrit, over HTTP or SSH. */
export interface GerritServer {
  /** Exact once a method has been called: until then, a sub-path in the remote's URL may be taken for part of it. */
  readonly project: string;
  /** This project's changes with these ids, on any branch, with all their patch sets. */
  findChanges(changeIds: string[], options?: QueryOptions): Promise<Change[]>;
  /** Changes of any project. A number that is missing or not visible is left out. */
  findByNumber(numbers: number[], options?: QueryOptions): Promise<Change[]>;
  /** The open changes of any project that the user owns, or that await their attention. */
  findOwn(options?: QueryOptions): Promise<Change[]>;
  /** Reads one change afresh, past the search index where the transport allows. */
  refresh(change: Pick<Change, 'project' | 'number'>, options?: QueryOptions): Promise<Change>;
  /** The account, or undefined unless signed in already. Over SSH it has no id: use `isSameAccount`. */
  self(options?: CallOptions): Promise<Account | undefined>;
  /** With an SSH remote this first finds the web address, and may fail. */
  rest(options?: CallOptions): Promise<GerritRest>;
}

/** The REST path of a change, in the form that needs no search. */
export function changePath({ project, number }: Pick<Change, 'project' | 'number'>): string {
  return `/changes/${encodeURIComponent(project)}~${number}`;
}
