import type { Account, ChangeMessage } from '../../model/change.ts';
import { WHOLE_CHANGE_PATH } from '../../model/threads.ts';
import type { Project } from '../project/project.ts';
import { findUser, hasNewComment, newMessages } from './news.ts';
import { type PlacedThread, placeThreads } from './places.ts';
import { findTargets, type ReviewTarget } from './target.ts';
import { readThreads } from './threads.ts';

export interface Discussion extends ReviewTarget {
  threads: PlacedThread[];
  /** The messages of others since the user last acted. */
  news: ChangeMessage[];
  /** Resolved threads that are left out. */
  hidden: number;
}

/** The change as a whole, its message, then the files; within each, top to bottom. */
function inReadingOrder(threads: PlacedThread[]): PlacedThread[] {
  const key = ({ path }: PlacedThread): string =>
    path === WHOLE_CHANGE_PATH ? '0' : path.startsWith('/') ? `1${path}` : `2${path}`;
  return threads.sort((a, b) => (key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : (a.line ?? 0) - (b.line ?? 0)));
}

async function readDiscussion(
  project: Project,
  target: ReviewTarget,
  user: Account,
  all: boolean,
): Promise<Discussion> {
  const threads = await readThreads(project, target.change);
  const news = newMessages(target.change, user);
  const shown = threads.filter(
    (thread) => all || thread.unresolved || thread.drafts.length > 0 || hasNewComment(thread, news),
  );
  return {
    ...target,
    news,
    threads: inReadingOrder(await placeThreads(project, target, shown)),
    hidden: threads.length - shown.length,
  };
}

export async function readDiscussions(
  project: Project,
  typed: string | undefined,
  all: boolean,
): Promise<Discussion[]> {
  const targets = await findTargets(project, typed, { review: true });
  const user = await findUser(
    project,
    targets.map(({ change }) => change),
  );
  return Promise.all(targets.map((target) => readDiscussion(project, target, user, all)));
}
