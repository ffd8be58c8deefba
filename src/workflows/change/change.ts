import { branchRef } from '../../git/refs.ts';
import { readStatus, refuseConflicts, type Status } from '../../git/status.ts';
import { closeEntry } from '../../journal/journal.ts';
import { parseChangeRef } from '../../model/change-ref.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { isChangeId } from '../../model/message.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import { counted } from '../../model/words.ts';
import { ensureHooks } from '../../services/hooks/hooks.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { openProject, type Project, requireRemote } from '../../services/project/project.ts';
import { forgetChanges } from '../../services/server/records.ts';
import { listCommits, pickPending, readStack, type Stack } from '../../services/stack/stack.ts';
import { findUpstream, mentionAssumedUpstream } from '../../services/stack/upstream.ts';
import { type CommitOptions, type CommitOutcome, checkFormatting, commitChange } from './commit.ts';

export interface ChangeOptions extends CommitOptions {
  into?: string;
  new?: boolean;
}

/** The pending commit to amend; undefined for a new one on top. */
async function chooseCommit(project: Project, stack: Stack, options: ChangeOptions): Promise<Commit | undefined> {
  if (options.new) return undefined;
  if (options.into !== undefined) return pickPending(project, stack, options.into);
  if (stack.commits.length <= 1) return stack.commits[0];
  const { dialog } = project.context;
  if (dialog.canAsk) {
    const amend = stack.commits
      .toReversed()
      .map((commit) => ({ name: `amend ${describeCommit(commit)}`, value: commit }));
    const choices = [...amend, { name: 'start a new commit on top', value: null }];
    return (await dialog.select<Commit | null>('Where do the edits go?', choices)) ?? undefined;
  }
  throw new GcrError('several changes are pending, so say where the edits go', {
    why: listCommits(stack.commits),
    next: [
      "Run 'gcr change --into REV' to amend one of them (HEAD is the top one).",
      "Run 'gcr change --new' to start another on top.",
    ],
  });
}

function warnOfLeftEdits({ context }: Project, { staged, unstaged }: Status, isNew: boolean): void {
  if (staged.length > 0) return;
  if (unstaged.length > 0) {
    const files = counted(unstaged.length, 'file');
    context.dialog.warn(
      `your edits to ${files} are not staged, and so not in the change; run 'gcr change -a' to add them.`,
    );
  } else if (isNew)
    context.dialog.warn("nothing was staged, so the change is empty; run 'git add', then 'gcr change -q'.");
}

async function commitHere(project: Project, options: ChangeOptions): Promise<CommitOutcome> {
  // With -a nothing can be left behind, and an amend cannot come out empty by surprise.
  const status = options.all ? undefined : inBackground(readStatus(project.git));
  // Where git has already told the branchpoint, gofmt need not wait for the commits to be read.
  const { base } = project;
  const formatted =
    base && base.upstream === findUpstream(project)?.ref
      ? inBackground(checkFormatting(project, base.commit, options))
      : undefined;
  const stack = await readStack(project);
  mentionAssumedUpstream(project, stack.upstream);
  const amended = await chooseCommit(project, stack, options);
  const before = await (status ?? (amended ? undefined : readStatus(project.git)));
  if (before) refuseConflicts(before);
  const outcome = await commitChange(project, stack, amended, { ...options, formatted });
  if (options.newId && amended) await forgetChanges(project, changeIdsIn([amended]));
  if (before && !(options.all && before.unstaged.length > 0)) warnOfLeftEdits(project, before, !amended);
  return outcome;
}

async function switchAndCommit(
  project: Project,
  name: string,
  options: ChangeOptions,
): Promise<CommitOutcome | undefined> {
  const { context, git } = project;
  const created = await (await import('./switch-branch.ts')).switchBranch(project, name);
  if (context.dryRun) return undefined;
  try {
    const [there, status] = await Promise.all([openProject(context), readStatus(git)]);
    const hasEdits = status.staged.length > 0 || (options.all === true && status.unstaged.length > 0);
    if (options.new || options.into !== undefined) return await commitHere(there, options);
    const stack = await readStack(there);
    if (hasEdits && stack.commits.length === 0) return await commitChange(there, stack, undefined, options, created);
    if (options.message !== undefined) {
      const reason = hasEdits ? `${name} already has a pending change` : 'nothing is staged';
      context.dialog.warn(`${reason}, so nothing was committed and -m was not used.`);
    } else if (created) context.dialog.say("Make your edits, stage them with 'git add', then run 'gcr change'.");
    return undefined;
  } finally {
    if (created && !context.signal.aborted) await closeEntry(project);
  }
}

/** `gcr change`. Returns the commit that was made, if one was. */
export function change(
  opened: Context | Project,
  target: string | undefined,
  options: ChangeOptions,
): Promise<CommitOutcome | undefined> {
  return exclusively(opened, async (project) => {
    requireRemote(project);
    await ensureHooks(project);
    if (target === undefined) return commitHere(project, options);
    const wanted = parseChangeRef(target);
    const isBranch = !/^\d+(?:\/\d+)?$/.test(target) && project.refs.has(branchRef(target));
    if (isBranch || !(wanted || isChangeId(target))) return switchAndCommit(project, target, options);
    const { downloadChange, findByChangeId } = await import('./download.ts');
    await downloadChange(project, wanted ?? (await findByChangeId(project, target)));
    return undefined;
  });
}
