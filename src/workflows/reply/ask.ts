// The questions of the walk through the threads.
import { SavedMessage } from '../../journal/drafts.ts';
import { reasonOf } from '../../model/errors.ts';
import { suggestionOf, type Thread } from '../../model/threads.ts';
import type { Project } from '../../services/project/project.ts';
import type { ReviewTarget } from '../../services/review/target.ts';
import { openThread } from './open.ts';

export interface Answer {
  message?: string;
  done?: boolean;
  ack?: boolean;
  apply?: boolean;
  /** It is published at once, so it waits for no edit but one that it applies. */
  send?: boolean;
}

/** An answer that is being typed. It stays on this machine, where no mail can publish it half done. */
export function typedAnswer(project: Project, { change }: ReviewTarget, { handle }: Thread): SavedMessage {
  return new SavedMessage(project, `reply-${change.number}-${handle}`);
}

async function writeAnswer({ context }: Project, typed: SavedMessage): Promise<Answer | 'skip'> {
  const { dialog, dryRun } = context;
  const keep = (text: string): void => {
    if (!dryRun) text.trim() ? typed.save(text) : typed.discard();
  };
  try {
    const message = (await dialog.compose('Answer:', typed.read() ?? '', keep)).trim();
    keep(message);
    return message ? { message, done: await dialog.confirm('Mark the thread as resolved?', false) } : 'skip';
  } catch (error) {
    if (typed.exists()) dialog.say("What you typed is kept, and not sent. 'gcr reply' takes it up again.");
    throw error;
  }
}

export async function askAnswer(
  project: Project,
  target: ReviewTarget,
  thread: Thread,
): Promise<Answer | 'skip' | 'stop'> {
  const { dialog } = project.context;
  const typed = typedAnswer(project, target, thread);
  const unfinished = typed.read();
  const isOnFile = target.commit && !thread.root.path.startsWith('/');
  const choice = await dialog.select<Answer | 'write' | 'open' | 'skip' | 'stop'>('Your reply', [
    ...(unfinished ? [{ name: `Finish your answer: ${unfinished}`, value: 'write' as const }] : []),
    ...(suggestionOf(thread) ? [{ name: 'Apply the suggested edit', value: { apply: true } }] : []),
    { name: 'Done', value: { done: true } },
    { name: 'Acknowledged', value: { ack: true } },
    ...(unfinished ? [] : [{ name: 'Write an answer', value: 'write' as const }]),
    { name: 'Skip', value: 'skip' },
    ...(isOnFile ? [{ name: 'Open the file in the editor', value: 'open' as const }] : []),
    { name: 'Stop here', value: 'stop' },
  ]);
  if (choice !== 'open') return choice === 'write' ? writeAnswer(project, typed) : choice;
  await openThread(project, target, thread).catch((error) => dialog.warn(reasonOf(error)));
  return askAnswer(project, target, thread);
}
