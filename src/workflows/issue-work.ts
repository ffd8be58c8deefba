import type { LinkedChange } from '../checks/issue/linked-changes.ts';
import type { Change } from '../model/change.ts';

/** Work that someone has sent for an issue. */
export interface WorkInFlight {
  kind: LinkedChange['kind'];
  number: number;
  name: string;
  /** The change itself or, when only its number is known, the comment that names it. */
  url: string;
  subject?: string;
  /** Unknown unless this project's own Gerrit has it. */
  status: Change['status'] | 'unknown';
  owner?: string;
}

export function asUnknown({ kind, number, name, url, mentionUrl, subject }: LinkedChange): WorkInFlight {
  return { kind, number, name, url: url ?? mentionUrl, subject, status: 'unknown' };
}
