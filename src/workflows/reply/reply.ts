import { saveReply } from '../../gerrit/comments.ts';
import { GcrError, reasonOf } from '../../model/errors.ts';
import { ACKNOWLEDGED, type Comment, isUnanswered, type Thread } from '../../model/threads.ts';
import type { Project } from '../../services/project/project.ts';
import { readDiscussions } from '../../services/review/discussions.ts';
import type { PlacedThread } from '../../services/review/places.ts';
import { editsBehind } from '../../services/review/promises.ts';
import { findTargets, type ReviewTarget } from '../../services/review/target.ts';
import { readThreads } from '../../services/review/threads.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { markReply, ownDraftsOf, promiseEdits } from '../../services/server/reply-marks.ts';
import { readStack } from '../../services/stack/stack.ts';
import { type Answer, askAnswer, typedAnswer } from './ask.ts';
import { openThread } from './open.ts';
import { applySuggestion } from './suggestion.ts';

export { sendReplies } from './send.ts';
export type { Answer };

export interface Replied {
  handle: string;
  message: string;
  resolved: boolean;
  /** The files that a suggested edit changed. */
  edited: string[];
}

/** What was typed in the browser stays. */
function draftToReplace(
  project: Project,
  { change }: ReviewTarget,
  thread: Thread,
  message: string,
): Comment | undefined {
  const isOwn = ownDraftsOf(project, change.number);
  return thread.drafts.findLast((draft) => isOwn(draft) || draft.message === message);
}

function mentionEarlierDrafts({ context }: Project, { drafts }: Thread, message: string, replaced?: Comment): void {
  for (const draft of drafts.filter((each) => each.message !== message)) {
    const fate = draft === replaced ? 'This replaces your earlier draft' : 'Your other draft on this thread stays';
    context.dialog.say(`${fate}: ${draft.message}`);
  }
}

async function answerThread(project: Project, target: ReviewTarget, thread: Thread, answer: Answer): Promise<Replied> {
  const rest = await connectGerrit(project).rest();
  const { handle } = thread;
  const message = answer.message ?? (answer.ack ? ACKNOWLEDGED : 'Done');
  const resolved = Boolean(answer.done || answer.ack || answer.apply) || !thread.unresolved;
  const replaced = draftToReplace(project, target, thread, message);
  let edited: string[] = [];
  try {
    const applied = answer.apply ? await applySuggestion(project, target, thread) : [];
    edited = [...new Set(applied.flatMap(({ paths }) => paths.slice(0, 1)))];
    const waits = resolved && !answer.apply && !answer.send;
    // The hold comes before the draft, so that a kill cannot leave a "Done" that nothing holds back.
    promiseEdits(project, target.change.number, handle, waits ? await editsBehind(project, target, thread) : applied);
    markReply(
      project,
      target.change.number,
      await saveReply(rest, target.change, thread, { message, unresolved: !resolved, replaced }),
    );
  } catch (error) {
    if (!(error instanceof GcrError)) throw error;
    if (edited.length > 0)
      error.next.push(`The edit is made in ${edited.join(', ')}, so all that is left is 'gcr reply HANDLE --done'.`);
    error.next.splice(0, error.next.length, ...error.next.map((step) => step.replace('HANDLE', handle)));
    throw error;
  }
  if (!project.context.dryRun) typedAnswer(project, target, thread).discard();
  mentionEarlierDrafts(project, thread, message, replaced);
  return { handle, message, resolved, edited };
}

/** Answers the threads with these handles, in order. */
export async function* replyTo(
  project: Project,
  typed: string | undefined,
  handles: string[],
  answer: Answer & { open?: boolean },
): AsyncGenerator<Replied> {
  const targets = await findTargets(project, typed);
  const all = await Promise.all(
    targets.map(async (target) => (await readThreads(project, target.change)).map((thread) => ({ target, thread }))),
  );
  const chosen = [...new Set(handles)].map((handle) => {
    const [match, another] = all.flat().filter(({ thread }) => thread.handle === handle.toLowerCase());
    if (match && !another) return match;
    if (match)
      throw new GcrError(`two changes have a thread ${handle}`, {
        next: `Add '--change ${match.target.change.number}' or the other's number.`,
      });
    throw new GcrError(`there is no thread ${handle}`, { next: "Run 'gcr comments --all' to see the handles." });
  });
  for (const { target, thread } of chosen) {
    if (answer.open) await openThread(project, target, thread);
    if (answer.message || answer.done || answer.ack || answer.apply)
      yield await answerThread(project, target, thread, answer);
  }
}

/** Walks the open threads on a terminal. Each reply is saved as it is given, so stopping loses none. */
export async function* walkThreads(
  project: Project,
  typed: string | undefined,
  show: (thread: PlacedThread, position: string) => void,
): AsyncGenerator<Replied> {
  const discussions = await readDiscussions(project, typed, false);
  const open = discussions.flatMap((target) =>
    target.threads.filter((thread) => isUnanswered(thread, target.change.owner)).map((thread) => ({ target, thread })),
  );
  if (open.length === 0) project.context.dialog.say('No thread is waiting for your answer.');
  for (const [at, { target, thread }] of open.entries()) {
    show(thread, `${at + 1} of ${open.length}`);
    for (
      let answer = await askAnswer(project, target, thread);
      answer !== 'skip';
      answer = await askAnswer(project, target, thread)
    ) {
      if (answer === 'stop') return;
      try {
        yield await answerThread(project, target, thread, answer);
        break;
      } catch (error) {
        if (!answer.apply) throw error;
        project.context.dialog.warn(reasonOf(error));
      }
    }
  }
}

/** The command that puts applied edits into their changes. */
export async function amendingCommand(project: Project): Promise<string> {
  return (await readStack(project)).commits.length > 1 ? 'gcr change -a --absorb' : 'gcr change -a -q';
}
