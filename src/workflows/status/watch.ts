import { setTimeout as sleep } from 'node:timers/promises';
import { type Account, type Change, isSameAccount } from '../../model/change.ts';
import { GcrError, reasonOf } from '../../model/errors.ts';
import { saysSomething, testStatusOf } from '../../model/test-status.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { findUser } from '../../services/review/news.ts';
import { connectGerrit, SignInError } from '../../services/server/connection.ts';
import { type ChangeStatus, status } from './status.ts';

/** Short tests are seen soon, and a long wait costs the server one small request a minute. */
const PAUSE = { firstMs: 2000, growth: 1.5, longestMs: 60_000 };
const MOST_FAILURES_IN_A_ROW = 10;

function isSettled(change: Change): boolean {
  return change.status !== 'open' || ['passed', 'failed'].includes(testStatusOf(change).state);
}

function hasAnswer({ review }: Change, seen: number, user: Account): boolean {
  const all = review?.messages ?? [];
  return all.slice(seen).some((message) => saysSomething(message, all) && !isSameAccount(message.author, user));
}

function waitingText(change: Change): string {
  const awaited = testStatusOf(change).state === 'none' ? 'an answer' : 'the tests or an answer';
  return `Waiting for ${awaited} on change ${change.number}; Ctrl-C stops.`;
}

async function poll(project: Project, change: Change): Promise<void> {
  const { dialog, signal } = project.context;
  const user = await findUser(project, [change]);
  const seen = change.review?.messages.length ?? 0;
  let failures = 0;
  dialog.say(waitingText(change));
  for (let pause = PAUSE.firstMs; ; pause = Math.min(pause * PAUSE.growth, PAUSE.longestMs)) {
    await sleep(pause, undefined, { signal });
    try {
      const fresh = await connectGerrit(project).refresh(change, { review: true });
      if (isSettled(fresh) || hasAnswer(fresh, seen, user)) return;
      failures = 0;
    } catch (error) {
      if (error instanceof SignInError || ++failures >= MOST_FAILURES_IN_A_ROW) throw error;
      const reason = reasonOf(error);
      if (failures === 1) dialog.warn(`${reason}; trying again.`);
    }
  }
}

/** The status, once the tests have finished or someone has answered. If that is so already, it does not wait. */
export async function watch(project: Project, typed: string | undefined): Promise<ChangeStatus> {
  const before = await status(project, typed);
  const { details, serverFailure, news, step } = before;
  if (!details) {
    const next = serverFailure ? "Run 'gcr doctor'." : "Run 'gcr status' for the next step.";
    throw new GcrError('there is no change to watch', {
      why: serverFailure ?? (before.commit ? 'It has not been mailed.' : 'Nothing is pending.'),
      next,
    });
  }
  const isAnswered = details.tests.state !== 'running' && news.length > 0 && step.whose === 'yours';
  if (isSettled(details.change) || isAnswered) return before;
  await poll(project, details.change);
  // The user may have worked on in the meantime.
  return status(await openProject(project.context), String(details.change.number));
}
