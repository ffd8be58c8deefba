import { submitRevision, submittedTogether } from '../../gerrit/actions.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { SavedMessage } from '../../journal/drafts.ts';
import { notePush } from '../../journal/journal.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError, reasonOf } from '../../model/errors.ts';
import { changeFor, changeIdsIn } from '../../model/pairing.ts';
import { counted, listed } from '../../model/words.ts';
import type { GateView } from '../../services/mailing/gate.ts';
import { editText } from '../../services/message/editing.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { connectGerrit, RestError } from '../../services/server/connection.ts';
import { readStandings, refuseToOverwrite } from '../../services/server/relations.ts';
import { noPendingChange, pickOne, pickPending, readStack, type Stack } from '../../services/stack/stack.ts';
import type { SyncOutcome } from '../../services/syncing/syncing.ts';

export interface SubmitView extends GateView {
  submitted(change: Change): void;
}

async function chooseInEditor(project: Project, stack: Stack): Promise<string[]> {
  if (stack.commits.length === 0) throw noPendingChange(stack);
  const draft = new SavedMessage(project, 'submit');
  const request = {
    text: stack.commits.map(describeCommit).join('\n'),
    help: ['These are submitted from top to bottom. Reorder or delete lines as you like.'],
    instead: "Name the commits instead: 'gcr submit REV...'.",
  };
  draft.discard();
  const text = await editText(project, draft, request).finally(() => draft.discard());
  return text.split('\n').flatMap((line) => /^\s*(\w+)/.exec(line)?.[1] ?? []);
}

function requireReady(change: Change): void {
  const { blockers = [], submittable, unresolvedThreads } = change.review ?? {};
  if (change.status === 'abandoned')
    throw new GcrError(`change ${change.number} is abandoned`, {
      next: `Run 'gcr restore ${change.number}' to reopen it.`,
    });
  if (change.wip)
    throw new GcrError(`change ${change.number} is work in progress`, { next: "Run 'gcr mail --ready' first." });
  if (blockers.length === 0 && submittable !== false) return;
  throw new GcrError(`change ${change.number} is not ready to submit`, {
    why: blockers.length > 0 ? `It still needs: ${blockers.join(', ')}.` : change.url,
    next: unresolvedThreads
      ? "Run 'gcr comments' to see what is unresolved."
      : "Wait for the review; 'gcr pending' shows how it stands.",
  });
}

/** `below` are the open changes under it in the stack. */
async function confirmCompanions(project: Project, change: Change, below: Change[]): Promise<void> {
  const { dialog } = project.context;
  const { changes, hidden } = await submittedTogether(await connectGerrit(project).rest(), change);
  // A project that cherry-picks, as Go does, merges a change without its parents.
  const left = below.filter(({ number }) => !changes.some((companion) => companion.number === number));
  if (left.length > 0) {
    const numbers = left.map(({ number }) => number).join(', ');
    dialog.warn(
      `change ${change.number} is built on ${numbers}, which Gerrit would leave open; 'gcr submit -i' submits a stack in order.`,
    );
    if (!project.context.dryRun && !(await dialog.confirm('Submit it out of order?', !dialog.canAsk)))
      throw new GcrError('nothing more was submitted');
  }
  const lines = changes.map(({ number, subject }) => `  ${number} ${subject}`);
  if (hidden > 0) lines.push(`  ${counted(hidden, 'change')} that you cannot see`);
  if (lines.length === 0) return;
  dialog.say(`Gerrit would merge these along with change ${change.number}:\n${listed(lines, 50)}`);
  if (!project.context.dryRun && !(await dialog.confirm('Submit them all?', true)))
    throw new GcrError('nothing more was submitted');
}

/** As with git-codereview, a commit that was amended or rebased since its mail is uploaded first. */
async function uploadFirst(project: Project, commit: Commit, change: Change, view: GateView): Promise<Change> {
  const { context } = project;
  context.dialog.say(`${shortHash(commit.hash)} is not yet on the server, so it is mailed first.`);
  const settings = { reviewers: [], cc: [], hashtags: [], labels: [] };
  const options = { settings, pushOptions: [], allowedFiles: [], verify: true };
  const { changes } = await (await import('../../services/mailing/mailing.ts')).mailProject(
    project,
    commit.hash,
    options,
    view,
  );
  if (context.dryRun) return change;
  const fresh = await connectGerrit(project).refresh(change, { review: true });
  if (fresh.current.commit !== changes.at(-1)?.commit.hash)
    throw new GcrError('someone uploaded a patch set just now', { next: "Run 'gcr sync'." });
  requireReady(fresh);
  return fresh;
}

async function submitOne(project: Project, position: number, view: SubmitView): Promise<void> {
  const server = connectGerrit(project);
  const stack = await readStack(project);
  const commit = stack.commits[position] as Commit;
  const upTo = stack.commits.slice(0, position + 1);
  const known = await server.findChanges(changeIdsIn(upTo));
  const [found, ...lower] = upTo.toReversed().map((each) => changeFor(each, known, stack.upstream.branch));
  if (!found)
    throw new GcrError(`${describeCommit(commit)} has not been mailed`, {
      next: "Run 'gcr mail', and submit it once it is approved.",
    });
  let change = await server.refresh(found, { review: true });
  if (change.status === 'merged') return project.context.dialog.say(`Change ${change.number} is already merged.`);

  const standings = await readStandings(project, stack, [commit], [change]);
  await refuseToOverwrite(project, standings);
  requireReady(change);
  if (standings[0]?.known?.commit !== commit.hash) change = await uploadFirst(project, commit, change, view);
  await confirmCompanions(
    project,
    change,
    lower.flatMap((each) => (each?.status === 'open' ? [each] : [])),
  );
  try {
    await submitRevision(await server.rest(), change);
  } catch (error) {
    if (!(error instanceof RestError) || ![403, 409].includes(error.status)) throw error;
    const next =
      error.status === 403
        ? 'Ask a maintainer to submit it.'
        : "Run 'gcr sync', then 'gcr pending' to see what is in the way.";
    throw new GcrError(`Gerrit did not submit change ${change.number}`, { why: error.text, next });
  }
  notePush(project, 'submit');
  view.submitted(change);
}

/** Submits each commit in turn and stops at the first failure. If that empties the branch, it is synced. */
export function submit(
  context: Context,
  revisions: string[],
  interactive: boolean,
  view: SubmitView,
): Promise<SyncOutcome | undefined> {
  return exclusively(context, async (project) => {
    const [stack, status] = await Promise.all([readStack(project), readStatus(project.git)]);
    if (isDirty(status)) {
      throw new GcrError('there are uncommitted edits, which are not part of the change', {
        why: listed([...new Set([...status.staged, ...status.unstaged])]),
        next: "Add them with 'gcr change -a -q', or set them aside with 'git stash'.",
      });
    }
    const named = interactive ? await chooseInEditor(project, stack) : revisions;
    if (interactive && named.length === 0) {
      context.dialog.say('The list is empty, so nothing was submitted.');
      return undefined;
    }
    const commits =
      named.length > 0
        ? await Promise.all(named.map((revision) => pickPending(project, stack, revision)))
        : [await pickOne(project, stack, undefined, 'submit')];
    // An upload may rewrite the stack, so each commit is found again by its position.
    for (const commit of commits) await submitOne(await openProject(context), stack.commits.indexOf(commit), view);
    if (context.dryRun) return undefined;
    if (stack.commits.length > 1) {
      context.dialog.say("Run 'gcr sync' when you are ready to rebase what is left.");
      return undefined;
    }
    const { syncProject } = await import('../../services/syncing/syncing.ts');
    return syncProject(await openProject(context)).catch(
      (error) =>
        void context.dialog.warn(
          `the change is merged, but this branch is not synced (${reasonOf(error)}); run 'gcr sync'.`,
        ),
    );
  });
}
