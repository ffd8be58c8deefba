// A draft that resolves a thread would also close whatever was said there after it was written.
import { readComments } from '../../gerrit/comments.ts';
import type { GerritRest } from '../../gerrit/server.ts';
import { type Change, nameOf } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import { buildThreads, type Comment, isOvertaken } from '../../model/threads.ts';
import { indented } from '../../model/words.ts';

/** Why the change's replies must wait, if one of `drafts` is such a one. */
export async function overtakenReplies(
  rest: GerritRest,
  change: Change,
  drafts: Comment[],
): Promise<GcrError | undefined> {
  if (drafts.every(({ unresolved }) => unresolved)) return undefined;
  const overtaken = buildThreads([...(await readComments(rest, change)), ...drafts]).filter((thread) =>
    thread.drafts.some((draft) => isOvertaken(draft, thread)),
  );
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
