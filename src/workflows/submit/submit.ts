import { submitRevision } from '../../gerrit/actions.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { notePush } from '../../journal/journal.ts';
import type { Change } from '../../model/change.ts';
import { GcrError, reasonOf } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import type { GateView } from '../../services/mailing/gate.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { connectGerrit, RestError } from '../../services/server/connection.ts';
import { hasReplies } from '../../services/server/reply-marks.ts';
import { keepChoice, settleTarget } from '../../services/server/target.ts';
import { warnOfUnmailedAmends } from '../../services/server/unmailed-amends.ts';
import { readStack } from '../../services/stack/stack.ts';
import { amendAdvice } from '../../services/stack/work-tree.ts';
import type { SyncOutcome } from '../../services/syncing/syncing.ts';
import { chooseCommits } from './choose.ts';
import { confirmCompanions, type Merge } from './companions.ts';
import { planSubmit } from './plan.ts';
import { uploadFirst } from './upload.ts';

export interface SubmitView extends GateView {
  submitted(change: Change): void;
}

export interface SubmitOptions {
  interactive?: boolean;
  ignoreMarker?: boolean;
}

/** An upload can cost votes and alter what is merged along, so all is checked again after it. */
async function checkAndUpload(
  context: Context,
  positions: number[],
  { ignoreMarker }: SubmitOptions,
  view: SubmitView,
): Promise<Merge[]> {
  for (let mailed = -1; ; ) {
    const project = await openProject(context);
    const { upload, merges } = await planSubmit(project, positions, ignoreMarker);
    if (!upload) return merges;
    // Only a higher commit can still be due, if the mail rewrote the stack under it.
    if (upload.position <= mailed)
      throw new GcrError('someone uploaded a patch set just now', { next: "Run 'gcr sync'." });
    await uploadFirst(project, upload, view, ignoreMarker);
    if (context.dryRun) return merges;
    mailed = upload.position;
  }
}

async function warnOfWhatStaysBehind(project: Project, merges: Merge[]): Promise<void> {
  for (const { change, below, companions } of merges.filter(({ isDone }) => !isDone)) {
    const along = below.filter(({ number }) => companions.changes.some((each) => each.number === number));
    for (const each of [...along, change]) await warnOfUnmailedAmends(project, each, 'merges');
  }
}

async function mergeChange(project: Project, { change, isDone }: Merge, view: SubmitView): Promise<void> {
  if (isDone) return project.context.dialog.say(`Change ${change.number} is already merged.`);
  try {
    await submitRevision(await connectGerrit(project).rest(), change);
  } catch (error) {
    if (!(error instanceof RestError) || ![403, 409].includes(error.status)) throw error;
    const next =
      error.status === 403
        ? `Ask a maintainer to submit it.`
        : "Run 'gcr sync', then 'gcr status' to see what is in the way.";
    throw new GcrError(`Gerrit did not submit change ${change.number}`, { why: error.text, next });
  }
  notePush(project, 'submit');
  view.submitted(change);
  if (hasReplies(project, change.number))
    project.context.dialog.say(
      `Your replies are still drafts; 'gcr reply --send --change ${change.number}' sends them.`,
    );
}

async function syncAfterwards(context: Context): Promise<SyncOutcome | undefined> {
  const { syncProject } = await import('../../services/syncing/syncing.ts');
  return syncProject(await openProject(context)).catch(
    (error) =>
      void context.dialog.warn(
        `the change is merged, but this branch is not synced (${reasonOf(error)}); run 'gcr sync'.`,
      ),
  );
}

/** Every check, upload and question comes before the first merge. If the branch is then empty, it is synced. */
export function submit(
  context: Context,
  revisions: string[],
  options: SubmitOptions,
  view: SubmitView,
): Promise<SyncOutcome | undefined> {
  return exclusively(
    context,
    async (opened) => {
      const project = await settleTarget(opened, 'gcr mail');
      await keepChoice(project);
      const [stack, status] = await Promise.all([readStack(project), readStatus(project.git)]);
      if (isDirty(status)) {
        throw new GcrError('there are uncommitted edits, which are not part of the change', {
          why: listed([...new Set([...status.staged, ...status.unstaged])]),
          next: `Run ${await amendAdvice(project, true)} to add them, or set them aside with 'git stash'.`,
        });
      }
      const commits = await chooseCommits(project, stack, revisions, options.interactive);
      if (commits.length === 0) {
        context.dialog.say('The list is empty, so nothing was submitted.');
        return undefined;
      }
      const positions = commits.map((commit) => stack.commits.indexOf(commit));
      const merges = await checkAndUpload(context, positions, options, view);
      if (!context.dryRun) await warnOfWhatStaysBehind(await openProject(context), merges);
      for (const merge of merges) await confirmCompanions(project, merge);
      for (const merge of merges) await mergeChange(project, merge, view);
      if (context.dryRun) return undefined;
      if (stack.commits.length === 1) return syncAfterwards(context);
      context.dialog.say("Run 'gcr sync' when you are ready to rebase what is left.");
      return undefined;
    },
    { publishes: true },
  );
}
