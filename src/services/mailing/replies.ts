// Publishes the replies that were waiting for a mail.
import { postReview, publishing } from '../../gerrit/actions.ts';
import { readDrafts } from '../../gerrit/comments.ts';
import { notePush } from '../../journal/journal.ts';
import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import type { Thread } from '../../model/threads.ts';
import type { Project } from '../project/project.ts';
import { overtakenReplies, threadsResolvedBy } from '../review/overtaken-replies.ts';
import { awaitingFixes } from '../review/unmailed-fixes.ts';
import { connectGerrit } from '../server/connection.ts';
import {
  clearReplies,
  describeHeld,
  type HeldReplies,
  heldAdvice,
  ownDraftsOf,
  replyStates,
} from '../server/reply-marks.ts';

interface Mailed {
  change: Change;
  commit: Commit;
}

function explainHeld(held: HeldReplies): string {
  return [describeHeld(held), ...heldAdvice(held)].join('\n');
}

/** What has happened since the replies were written may make them untrue. */
async function reasonToWait(project: Project, mailed: Mailed, resolved: Thread[]): Promise<string | undefined> {
  const overtaken = overtakenReplies(mailed.change, resolved);
  if (overtaken) return [overtaken.message, overtaken.why, ...overtaken.next].join('\n');
  const held = await awaitingFixes(project, mailed, resolved, mailed.commit);
  return held && explainHeld(held);
}

async function publishOn(project: Project, mailed: Mailed): Promise<boolean> {
  const { change } = mailed;
  const rest = await connectGerrit(project).rest();
  const drafts = (await readDrafts(rest, change)).filter(ownDraftsOf(project, change.number));
  const reason = await reasonToWait(project, mailed, await threadsResolvedBy(rest, change, drafts));
  if (reason) {
    project.context.dialog.warn(reason);
    return false;
  }
  if (drafts.length > 0) await postReview(rest, change, publishing(drafts.map(({ id }) => id)));
  clearReplies(project, change.number);
  return drafts.length > 0;
}

/** Change by change, since a push would also publish the browser's drafts on every other change that it uploads. */
export async function publishReplies(project: Project, all: Mailed[]): Promise<boolean> {
  const { due, held } = await replyStates(project, all);
  for (const replies of held) project.context.dialog.warn(explainHeld(replies));
  let hasSent = false;
  for (const mailed of all) if (due.includes(mailed.change) && (await publishOn(project, mailed))) hasSent = true;
  if (hasSent) notePush(project, 'mail');
  return hasSent;
}
