import type { Change } from '../../model/change.ts';
import { reasonOf } from '../../model/errors.ts';
import { isUnanswered } from '../../model/threads.ts';
import type { Project } from '../project.ts';
import { hasReplies } from '../reply-marks.ts';
import { readThreads } from '../review/threads.ts';
import type { MailOutcome } from './mail.ts';

const DEADLINE_MS = 3000;

/** A courtesy beside the mail, so a change whose comments cannot be read is left out. */
export async function countOpenThreads(project: Project, changes: Change[]): Promise<MailOutcome['openThreads']> {
  const count = async (change: Change): Promise<MailOutcome['openThreads']> => {
    const willSend = hasReplies(project, change.number);
    const threads = await readThreads(project, change, { deadlineMs: DEADLINE_MS }).catch(
      (error) => void reasonOf(error),
    );
    const unanswered = threads?.filter((thread) => isUnanswered(thread, change.owner)).length ?? 0;
    const unsent = willSend ? 0 : (threads?.filter(({ draft }) => draft).length ?? 0);
    return unanswered + unsent > 0 ? [{ number: change.number, unanswered, unsent }] : [];
  };
  return (await Promise.all(changes.map(count))).flat();
}
