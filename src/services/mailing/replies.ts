// Publishes the replies that were waiting for a mail.
import { notePush } from '../../journal/journal.ts';
import type { Change } from '../../model/change.ts';
import type { Project } from '../project/project.ts';
import { connectGerrit } from '../server/connection.ts';
import { clearReplies, describeHeld, heldAdvice, ownDraftsOf, replyStates } from '../server/reply-marks.ts';
import type { MailItem } from './plan.ts';

async function publishOn(project: Project, change: Change): Promise<boolean> {
  const [{ postReview, publishing }, { readDrafts }, { overtakenReplies }] = await Promise.all([
    import('../../gerrit/actions.ts'),
    import('../../gerrit/comments.ts'),
    import('../review/overtaken-replies.ts'),
  ]);
  const rest = await connectGerrit(project).rest();
  const drafts = (await readDrafts(rest, change)).filter(ownDraftsOf(project, change.number));
  const hold = await overtakenReplies(rest, change, drafts);
  if (hold) {
    project.context.dialog.warn([hold.message, hold.why, ...hold.next].join('\n'));
    return false;
  }
  if (drafts.length > 0) await postReview(rest, change, publishing(drafts.map(({ id }) => id)));
  clearReplies(project, change.number);
  return drafts.length > 0;
}

/** Change by change, since a push would also publish the browser's drafts on every other change that it uploads. */
export async function publishReplies(project: Project, items: MailItem[]): Promise<boolean> {
  const open = items.flatMap(({ change, commit }) => (change?.status === 'open' ? [{ change, commit }] : []));
  const { due, held } = await replyStates(project, open);
  for (const replies of held) project.context.dialog.warn([describeHeld(replies), ...heldAdvice(replies)].join('\n'));
  let hasSent = false;
  for (const change of due) if (await publishOn(project, change)) hasSent = true;
  if (hasSent) notePush(project, 'mail');
  return hasSent;
}
