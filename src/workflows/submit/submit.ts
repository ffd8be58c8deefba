import { submitRevision, submittedTogether } from '../../gerrit/actions.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { SavedMessage } from '../../journal/drafts.ts';
import { notePush } from '../../journal/journal.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, shortHash } from '../../model/commit.ts';
import { GcrError, reasonOf } from '../../model/errors.ts';
import { unmetRequirements } from '../../model/holds.ts';
import { changeIdOf, isFixup } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import type { Relation } from '../../model/relation.ts';
import { counted, listed } from '../../model/words.ts';
import { commitsNamedBy } from '../../services/mailing/fold.ts';
import type { GateView } from '../../services/mailing/gate.ts';
import { refuseClosedChanges } from '../../services/mailing/identity.ts';
import { editText } from '../../services/message/editing.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { readViewer } from '../../services/review/situations.ts';
import { connectGerrit, RestError } from '../../services/server/connection.ts';
import { refuseHidden } from '../../services/server/look-up.ts';
import { refuseOtherBranch, refuseToOverwrite } from '../../services/server/refusals.ts';
import { readRelations } from '../../services/server/relations.ts';
import { keepChoice, settleTarget } from '../../services/server/target.ts';
import { noPendingChange, pickOne, pickPending, readStack, type Stack, workOf } from '../../services/stack/stack.ts';
import type { SyncOutcome } from '../../services/syncing/syncing.ts';

export interface SubmitView extends GateView {
  submitted(change: Change): void;
}

export interface SubmitOptions {
  interactive?: boolean;
  ignoreMarker?: boolean;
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
  if (change.status === 'abandoned')
    throw new GcrError(`change ${change.number} is abandoned`, {
      next: `Run 'gcr restore ${change.number}' to reopen it.`,
    });
  if (change.wip)
    throw new GcrError(`change ${change.number} is work in progress`, { next: "Run 'gcr mail --ready' first." });
  const needs = unmetRequirements(change).map(({ name, meaning }) =>
    name === meaning ? name : `${name} (${meaning})`,
  );
  if (needs.length === 0 && change.review?.submittable !== false) return;
  throw new GcrError(`change ${change.number} is not ready to submit`, {
    why: needs.length > 0 ? `It still needs: ${needs.join(', ')}.` : change.url,
    next: `Run 'gcr status ${change.number}' to see who or what it waits for.`,
  });
}

/** An upload can cost the change its votes, so it is not made for a submit that would be refused. */
async function requireRightToSubmit(project: Project, change: Change): Promise<void> {
  const { rights } = await readViewer(project, [change]);
  if (rights?.get(change.number)?.maySubmit !== false) return;
  throw new GcrError(`you may not submit change ${change.number}`, {
    why: 'A maintainer does that. Your commit differs from the patch set that is approved.',
    next: "Run 'gcr diff' to see how, and 'gcr mail' if they should have it.",
  });
}

function refuseMarked(commits: Commit[]): void {
  const marked = commits.find(({ message }) => /do not submit/i.test(message));
  if (!marked) return;
  throw new GcrError(`cannot submit ${shortHash(marked.hash)}: its message says DO NOT SUBMIT`, {
    why: describeCommit(marked),
    next: [
      "Remove those words with 'gcr reword' once it is ready.",
      "If they are only part of a sentence, run 'gcr submit --ignore-marker'.",
    ],
  });
}

/** A fixup that names no commit, as after a reviewer's rewording, may be for any below it. */
function refuseUnfolded(commit: Commit, stack: Commit[]): void {
  const fixup = stack.slice(stack.indexOf(commit) + 1).find((above) => {
    if (!isFixup(above.message)) return false;
    const named = commitsNamedBy(above, stack.slice(0, stack.indexOf(above)));
    return named.length === 0 || named.includes(commit);
  });
  if (!fixup) return;
  throw new GcrError(`cannot submit ${shortHash(commit.hash)}: a fix is waiting to be folded into it`, {
    why: describeCommit(fixup),
    next: `Run 'gcr mail --fold' to add it, or 'gcr sync --drop ${shortHash(fixup.hash)}' to do without it.`,
  });
}

/** `below` are the open changes under it in the stack. `check` sees those that would be merged with it. */
async function confirmCompanions(
  project: Project,
  change: Change,
  below: Change[],
  check: (numbers: number[]) => Promise<void>,
): Promise<void> {
  const { dialog } = project.context;
  const { changes, hidden } = await submittedTogether(await connectGerrit(project).rest(), change);
  await check(changes.map(({ number }) => number));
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
  const { dryRun, assumeDefaults } = project.context;
  const areUnseen = hidden > 0 || changes.some(({ number }) => !below.some((own) => own.number === number));
  if (dryRun) return;
  if (areUnseen && !dialog.canAsk && !assumeDefaults)
    throw new GcrError('some of those changes are not on this branch', {
      next: "Run 'gcr submit -y' to submit them all.",
    });
  if (!(await dialog.confirm('Submit them all?', true))) throw new GcrError('nothing more was submitted');
}

/** An upload takes all the commits below along. */
function refuseUnmailedBelow(commit: Commit, lower: Relation[]): void {
  const unmailed = lower.filter(({ kind }) => kind === 'not-mailed');
  if (unmailed.length === 0) return;
  throw new GcrError(`${describeCommit(commit)} is built on work that was never mailed`, {
    why: listed(unmailed.map((each) => describeCommit(each.commit))),
    next: [
      `Run 'gcr mail ${shortHash(commit.hash)}' to have that reviewed too.`,
      "Or move it above this change with 'gcr rebase-work'.",
    ],
  });
}

/** As with git-codereview, a commit that was amended or rebased since its mail is uploaded first. */
async function uploadFirst(
  project: Project,
  commit: Commit,
  change: Change,
  view: GateView,
  ignoreMarker?: boolean,
): Promise<Change> {
  const { context } = project;
  await requireRightToSubmit(project, change);
  context.dialog.say(`${shortHash(commit.hash)} is not yet on the server, so it is mailed first.`);
  const settings = { reviewers: [], cc: [], hashtags: [], labels: [] };
  const options = { settings, pushOptions: [], allowedFiles: [], verify: true, ignoreMarker, beforeSubmit: true };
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

async function submitOne(
  project: Project,
  position: number,
  { ignoreMarker }: SubmitOptions,
  view: SubmitView,
): Promise<void> {
  const server = connectGerrit(project);
  const work = workOf(project, await readStack(project));
  const commit = work.commits[position] as Commit;
  const upTo = work.commits.slice(0, position + 1);
  const found = await server.findChanges(changeIdsIn(upTo));
  await refuseHidden(project, changeIdsIn([commit]), found);
  const known = await Promise.all(
    found.map((each) => (each.changeId === changeIdOf(commit.message) ? server.refresh(each, { review: true }) : each)),
  );
  const [relation, ...lower] = (await readRelations(project, work, known, upTo)).reverse();
  if (!relation?.change)
    throw new GcrError(`${describeCommit(commit)} has not been mailed`, {
      next: "Run 'gcr mail', and submit it once it is approved.",
    });
  let { change } = relation;
  refuseOtherBranch([relation], 'gcr mail');
  if (relation.kind === 'merged') return project.context.dialog.say(`Change ${change.number} is already merged.`);
  if (change.status === 'merged') refuseClosedChanges(work, [relation], []);
  const check = async (relations: Relation[]): Promise<void> => {
    if (!ignoreMarker) refuseMarked(relations.map((each) => each.commit));
    for (const each of relations) refuseUnfolded(each.commit, work.commits);
    await refuseToOverwrite(project, work, relations);
  };
  await check([relation]);
  requireReady(change);
  if (relation.kind === 'ahead') {
    refuseUnmailedBelow(commit, lower);
    change = await uploadFirst(project, commit, change, view, ignoreMarker);
  }
  const below = lower.flatMap((each) => (each.change?.status === 'open' ? [each.change] : []));
  await confirmCompanions(project, change, below, (numbers) =>
    check(lower.filter((each) => each.change && numbers.includes(each.change.number))),
  );
  try {
    await submitRevision(await server.rest(), change);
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
}

/** Submits each commit in turn and stops at the first failure. If that empties the branch, it is synced. */
export function submit(
  context: Context,
  revisions: string[],
  options: SubmitOptions,
  view: SubmitView,
): Promise<SyncOutcome | undefined> {
  const { interactive } = options;
  return exclusively(context, async (opened) => {
    const project = await settleTarget(opened, 'gcr mail');
    await keepChoice(project);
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
    for (const commit of commits)
      await submitOne(await openProject(context), stack.commits.indexOf(commit), options, view);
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
