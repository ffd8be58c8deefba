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
  /** ISO 8601, so that dates compare as text. */
  date: string;
}

/** The entries of a timeline that show a decision, or the right to triage. */
export const EVENT_KINDS = [
  'labeled',
  'unlabeled',
  'milestoned',
  'demilestoned',
  'closed',
  'reopened',
  'renamed',
  'locked',
] as const;

export interface IssueEvent {
  kind: (typeof EVENT_KINDS)[number];
  actor: string;
  date: string;
  label?: string;
  /** The commit that closed the issue. */
  commit?: string;
}

/** What a list of issues tells of each. */
export type IssueSummary = Pick<IssueThread, 'ref' | 'title' | 'url' | 'open' | 'stateReason' | 'labels'>;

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
  /** Oldest first. Absent when the timeline could not be read. */
  events?: IssueEvent[];
}

/** What GitHub holds under a number. */
export type IssueRecord =
  | { kind: 'issue'; thread: IssueThread; etag?: string }
  | { kind: 'pull-request'; title: string; url: string }
  | { kind: 'missing' }
  | { kind: 'deleted' };
