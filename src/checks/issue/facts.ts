import type { IssueMention } from '../../model/issue-ref.ts';
import type { Judgement } from './case.ts';

export type IssueStanding =
  | { kind: 'issue'; open: boolean; judgement: Judgement; movedTo?: string }
  | { kind: 'pull-request' | 'missing' | 'deleted' };

export interface IssueFacts {
  mention: IssueMention;
  /** owner/name#123 */
  name: string;
  standing: IssueStanding;
  /** False for a commit that is already upstream, which may be the very fix. */
  pending: boolean;
  /** How old the answer is, when GitHub could not be asked. */
  staleBy?: string;
}
