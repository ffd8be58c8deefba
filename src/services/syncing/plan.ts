import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import type { Relation } from '../../model/relation.ts';
import type { Work } from '../stack/stack.ts';
import type { Squash } from './squashes.ts';
import type { SyncState } from './state.ts';

export interface SyncOptions {
  /** Revisions or change numbers to take off the branch. */
  drop?: string[];
  flatten?: boolean;
  /** Take in a change's newest patch set though the branch never had any. */
  combine?: boolean;
  branch?: string;
}

export interface SyncPlan {
  work: Work;
  relations: Relation[];
  /** Lines for git's rebase. */
  todo: string[];
  /** The messages that the rebase will write. */
  messages: string[];
  records: SyncState['records'];
  /** By the user's word, or because of a squash. */
  dropped: Commit[];
  squashes: Squash[];
  merged: Commit[];
  /** Merged commits that hold more than was merged; those edits stay, as a new change. */
  leftovers: Commit[];
  /** Commits that stay whole, and still have the Change-Id of a merged change. */
  relands: Commit[];
  takenIn: Relation[];
  /** Changes that the server has put into the stack. */
  added: Change[];
  /** Open changes for another branch, of which --branch makes the work a copy. */
  leftOpen: Change[];
  messageConflicts: Commit[];
  /** Merge commits whose own edits were kept. */
  editedMerges: Commit[];
  /** Such as of what goes with a merged commit, though it was not merged. */
  warnings: string[];
}
