import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import type { Relation } from '../../model/relation.ts';

/** What a mail does with one commit. */
export interface MailItem {
  commit: Commit;
  change: Change | undefined;
  relation: Relation;
  /** The change belongs to someone else. */
  theirs: boolean;
  /** The change's newest patch set has edits that this upload discards, by the user's word. */
  overwrites: boolean;
  /** 'unknown' when the server could not be asked. */
  action: 'new' | 'update' | 'unchanged' | 'unknown';
}
