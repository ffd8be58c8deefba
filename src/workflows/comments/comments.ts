import { type ChangeMessage, isSameAccount } from '../../model/change.ts';
import { holdsOn } from '../../model/holds.ts';
import { reportIn } from '../../model/test-status.ts';
import type { Project } from '../../services/project/project.ts';
import { type Discussion, readDiscussions } from '../../services/review/discussions.ts';

export interface Review extends Discussion {
  messages: (ChangeMessage & { isNew: boolean })[];
  /** How many older messages are left out. */
  hiddenMessages: number;
}

/** What is new, what was said of this patch set, and why it is on hold. Of a tester's reports, only the last. */
function stillMatters(message: ChangeMessage, { change, news }: Discussion): boolean {
  const all = change.review?.messages ?? [];
  if (reportIn(message, all)) {
    const later = all.slice(all.indexOf(message) + 1).filter(({ author }) => author.name === message.author.name);
    if (later.some((other) => reportIn(other, all))) return false;
  }
  const isHoldReason = holdsOn(change).some(
    ({ by, reason }) => isSameAccount(by, message.author) && reason === message.text,
  );
  return news.includes(message) || message.patchSet === change.current.number || isHoldReason;
}

export async function comments(project: Project, typed: string | undefined, all: boolean): Promise<Review[]> {
  return (await readDiscussions(project, typed, all)).map((discussion) => {
    const written = (discussion.change.review?.messages ?? []).filter(({ text }) => text !== '');
    const shown = written.filter((message) => all || stillMatters(message, discussion));
    const messages = shown.map((message) => ({ ...message, isNew: discussion.news.includes(message) }));
    return { ...discussion, messages, hiddenMessages: written.length - shown.length };
  });
}
