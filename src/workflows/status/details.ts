// What `gcr status` reads of a change beyond what `gcr pending` does.
import { hasMergeConflict, readOpenParent } from '../../gerrit/rights.ts';
import type { GerritRest } from '../../gerrit/server.ts';
import { withCoverComments } from '../../model/activity.ts';
import type { Change } from '../../model/change.ts';
import { ignoreFailure, reasonOf } from '../../model/errors.ts';
import { type TestStatus, testStatusOf } from '../../model/test-status.ts';
import type { Thread } from '../../model/threads.ts';
import type { Project } from '../../services/project/project.ts';
import { readThreads } from '../../services/review/threads.ts';
import { connectGerrit } from '../../services/server/connection.ts';
import { LOOK_UP_DEADLINE_MS } from '../../services/server/look-up.ts';
import { type JobWithCommands, withTestCommands } from './test-commands.ts';

export interface Details {
  /** With the text of each review in its message, wherever Gerrit keeps it. */
  change: Change;
  tests: TestStatus;
  /** Of this patch set's run or, while it has no result, of the earlier one. */
  failedJobs: JobWithCommands[];
  /** Undefined when they could not be read. */
  threads: Thread[] | undefined;
  hasMergeConflict: boolean | undefined;
  openParent: number | undefined;
}

const SOON = { deadlineMs: LOOK_UP_DEADLINE_MS };

export async function readDetails(project: Project, bare: Change, isLocal: boolean): Promise<Details> {
  const server = connectGerrit(project);
  const ifOpen = async <T>(
    ask: (rest: GerritRest, change: Change, options: typeof SOON) => Promise<T>,
  ): Promise<T | undefined> =>
    bare.status === 'open'
      ? server
          .rest(SOON)
          .then((rest) => ask(rest, bare, SOON))
          .catch(ignoreFailure)
      : undefined;
  const [threads, conflicts, openParent] = await Promise.all([
    readThreads(project, bare, SOON).catch((error): undefined => {
      project.context.dialog.warn(`the comments could not be read: ${reasonOf(error)}`);
    }),
    ifOpen(hasMergeConflict),
    isLocal ? undefined : ifOpen(readOpenParent),
  ]);
  const comments = threads?.flatMap((thread) => thread.comments) ?? [];
  const review = bare.review && { ...bare.review, messages: withCoverComments(bare.review.messages, comments) };
  const change = { ...bare, review };
  const tests = testStatusOf(change);
  const { jobs } = tests.earlier ?? tests;
  const failedJobs =
    change.project === server.project
      ? await withTestCommands(project, jobs)
      : jobs.map((job) => ({ ...job, commands: [] }));
  return { change, tests, failedJobs, threads, hasMergeConflict: conflicts, openParent };
}
