import type { IssueRef } from '../model/issue-ref.ts';

/** The opening post of an issue, or a comment on it. */
export interface Post {
  /** The login; "ghost" for a deleted account. */
  author: string;
  /** GitHub's author_association: OWNER, MEMBER, COLLABORATOR, CONTRIBUTOR, NONE and so on. */
  association: string;
  /** GitHub's own flag. It misses bots that run on ordinary accounts. */
  fromApp: boolean;
  body: string;
  url: string;
  /** YYYY-MM-DD */
  date: string;
}

export interface IssueThread {
  /** Where the issue is now, which after a transfer is not where it was asked for. */
  ref: IssueRef;
  title: string;
  url: string;
  open: boolean;
  /** completed, not_planned, duplicate or reopened. */
  stateReason?: string;
  labels: string[];
  assignees: string[];
  locked: boolean;
  opening: Post;
  /** Oldest first. */
  comments: Post[];
  /** How many comments from the middle of a very long thread were not fetched. */
  commentsLeftOut: number;
}

/** What GitHub holds under a number. */
export type IssueRecord =
  /** `fetchedAt`, a time as from Date.now, tells one copy of a thread from another. */
  | { kind: 'issue'; thread: IssueThread; fetchedAt: number; etag?: string }
  | { kind: 'pull-request'; title: string; url: string }
  | { kind: 'missing' }
  | { kind: 'deleted' };
