import type { IssueMention } from '../../model/issue-ref.ts';
import type { Judgement } from './verdict.ts';

export type IssueState =
  | { kind: 'issue'; open: boolean; judgement: Judgement; movedTo?: string }
  | { kind: 'pull-request' | 'missing' | 'deleted' };

export interface IssueFacts {
  mention: IssueMention;
  /** owner/name#123 */
  name: string;
  state: IssueState;
  /** False for a commit that is already upstream, which may be the very fix. */
  pending: boolean;
  /** How old a cached answer is. */
  age?: string;
  /** GitHub could not be asked whether the answer still holds. */
  stale?: boolean;
}
