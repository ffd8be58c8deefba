import { WHOLE_CHANGE_PATH } from '../../model/threads.ts';
import type { Project } from '../project/project.ts';
import { type PlacedThread, placeThreads } from './places.ts';
import { findTargets, type ReviewTarget } from './target.ts';
import { readThreads } from './threads.ts';

export interface Discussion extends ReviewTarget {
  threads: PlacedThread[];
  /** Resolved threads that are left out. */
  hidden: number;
}

/** The change as a whole, its message, then the files; within each, top to bottom. */
function inReadingOrder(threads: PlacedThread[]): PlacedThread[] {
  const key = ({ path }: PlacedThread): string =>
    path === WHOLE_CHANGE_PATH ? '0' : path.startsWith('/') ? `1${path}` : `2${path}`;
  return threads.sort((a, b) => (key(a) < key(b) ? -1 : key(a) > key(b) ? 1 : (a.line ?? 0) - (b.line ?? 0)));
}

async function readDiscussion(project: Project, target: ReviewTarget, all: boolean): Promise<Discussion> {
  const threads = await readThreads(project, target.change);
  const shown = threads.filter(({ unresolved, draft }) => all || unresolved || draft);
  return {
    ...target,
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
  return Promise.all(targets.map((target) => readDiscussion(project, target, all)));
}
