import type { Change } from '../../model/change.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { isUnanswered } from '../../model/threads.ts';
import type { Project } from '../project/project.ts';
import { readThreads } from '../review/threads.ts';
import { ownDraftsOf } from '../server/reply-marks.ts';

const DEADLINE_MS = 3000;

/** The threads of a change that still wait for an answer, and the drafts left unsent. */
export interface OpenThreads {
  number: number;
  unanswered: number;
  unsent: number;
}

/** A courtesy beside the mail, so a change whose comments cannot be read is left out. */
export async function countOpenThreads(project: Project, changes: Change[]): Promise<OpenThreads[]> {
  const count = async (change: Change): Promise<OpenThreads[]> => {
    const isSent = ownDraftsOf(project, change.number);
    const threads = await readThreads(project, change, { deadlineMs: DEADLINE_MS }).catch(ignoreFailure);
    const unanswered = threads?.filter((thread) => isUnanswered(thread, change.owner)).length ?? 0;
    const unsent = threads?.flatMap(({ drafts }) => drafts).filter((draft) => !isSent(draft)).length ?? 0;
    return unanswered + unsent > 0 ? [{ number: change.number, unanswered, unsent }] : [];
  };
  return (await Promise.all(changes.map(count))).flat();
}
