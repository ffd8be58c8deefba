// What others have said since the user last acted.
import { belongsTo, messagesSince } from '../../model/activity.ts';
import type { Account, Change, ChangeMessage } from '../../model/change.ts';
import { ignoreFailure } from '../../model/errors.ts';
import type { Thread } from '../../model/threads.ts';
import type { Project } from '../project/project.ts';
import { configuredIdentity } from '../server/account.ts';
import { connectGerrit } from '../server/connection.ts';

/** The user's account. The server is asked only if git's address does not show that they own all these changes. */
export async function findUser(project: Project, changes: Change[]): Promise<Account> {
  const { email } = configuredIdentity(project);
  const [first] = changes;
  const isOwn = ({ owner }: Change): boolean =>
    email !== undefined && owner.email?.toLowerCase() === email.toLowerCase();
  if (!first || changes.every(isOwn)) return first?.owner ?? { email };
  return (await connectGerrit(project).self().catch(ignoreFailure)) ?? changes.find(isOwn)?.owner ?? { email };
}

export function newMessages({ review }: Change, user: Account): ChangeMessage[] {
  return messagesSince(review?.messages ?? [], user);
}

export function hasNewComment({ comments }: Thread, news: ChangeMessage[]): boolean {
  return comments.some((comment) => news.some((message) => message.comments > 0 && belongsTo(comment, message)));
}
