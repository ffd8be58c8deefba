// A draft that resolves a thread would also close whatever was said there after it was written.
import { readComments } from '../../gerrit/comments.ts';
import type { GerritRest } from '../../gerrit/server.ts';
import { type Change, nameOf } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import { buildThreads, type Comment, isOvertaken, type Thread } from '../../model/threads.ts';
import { indented } from '../../model/words.ts';

/** The threads that these drafts would resolve, each with those of them that are its own. */
export async function threadsResolvedBy(rest: GerritRest, change: Change, drafts: Comment[]): Promise<Thread[]> {
  const resolving = drafts.filter(({ unresolved }) => !unresolved);
  if (resolving.length === 0) return [];
  const threads = buildThreads([...(await readComments(rest, change)), ...resolving]);
  return threads.filter((thread) => thread.unresolved && thread.drafts.length > 0);
}

/** Why the change's replies must wait, if one of these threads has such a draft. */
export function overtakenReplies(change: Change, threads: Thread[]): GcrError | undefined {
  const overtaken = threads.filter((thread) => thread.drafts.some((draft) => isOvertaken(draft, thread)));
  if (overtaken.length === 0) return undefined;
  const lastWords = overtaken.flatMap(({ handle, comments }) =>
    comments.slice(-1).map(({ author, message }) => `${handle} ${nameOf(author)}: ${message}`),
  );
  const handles = overtaken.map(({ handle }) => handle).join(' ');
  return new GcrError(
    `the replies on change ${change.number} stay drafts: one would resolve a thread that has gone on since`,
    {
      why: indented(lastWords),
      next: `Answer anew with 'gcr reply ${handles} -m TEXT', or resolve it all the same with 'gcr reply ${handles} --done'.`,
    },
  );
}
