import { type EditStop, readEditStop } from '../../git/rebase.ts';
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
import { exclusively, withLock } from '../../services/project/lock.ts';
import { openProject, type Project, requireRemote } from '../../services/project/project.ts';
import { refuseWrongUpstream } from '../../services/server/other-branches.ts';
import { forgetChanges } from '../../services/server/records.ts';
import { listCommits, pickPending, readStack, type Stack } from '../../services/stack/stack.ts';
import { findUpstream, mentionAssumedUpstream, requireUpstream } from '../../services/stack/upstream.ts';
import { type CommitOptions, type CommitOutcome, checkFormatting, commitChange } from './commit.ts';
import { offerToStage, passOverStaleSubmodules } from './staging.ts';

export interface ChangeOptions extends CommitOptions {
  into?: string;
  new?: boolean;
  allowEmpty?: boolean;
}

/** The pending commit to amend; undefined for a new one on top. */
async function chooseCommit(
  project: Project,
  stack: Stack,
  options: ChangeOptions,
  stop?: EditStop,
): Promise<Commit | undefined> {
  if (options.new) return undefined;
  if (stop) return (await import('./edit-stop.ts')).commitAtStop(project, stack, stop, options);
  if (options.into !== undefined) return pickPending(project, stack, options.into);
  if (stack.upstream.assumed) await refuseWrongUpstream(project, stack);
  if (stack.commits.length <= 1) return stack.commits[0];
  const { dialog } = project.context;
  if (dialog.canAsk) {
    const amend = stack.commits
      .toReversed()
      .map((commit) => ({ name: `amend ${describeCommit(commit)}`, value: commit }));
    const choices = [...amend, { name: 'start a new commit on top', value: null }];
    return (await dialog.select<Commit | null>('Where do the edits go?', choices)) ?? undefined;
  }
  const command = options.all ? 'gcr change -a' : 'gcr change';
  throw new GcrError('several changes are pending, so say where the edits go', {
    why: listCommits(stack.commits),
    next: [
      `Run '${command} --into REV' to amend one of them (HEAD is the top one).`,
      `Run '${command} --new' to start another on top.`,
    ],
  });
}

function warnOfLeftEdits({ context }: Project, { staged, unstaged }: Status): void {
  if (staged.length > 0 || unstaged.length === 0) return;
  const files = counted(unstaged.length, 'file');
  context.dialog.warn(
    `your edits to ${files} are not staged, and so not in the change; run 'gcr change -a' to add them.`,
  );
}

function hasEdits({ staged, unstaged }: Status, all = false): boolean {
  return staged.length > 0 || (all && unstaged.length > 0);
}

async function withoutStaleSubmodules(project: Project, options: ChangeOptions): Promise<ChangeOptions> {
  return options.all ? { ...options, all: await passOverStaleSubmodules(project) } : options;
}

async function commitHere(project: Project, given: ChangeOptions, stop?: EditStop): Promise<CommitOutcome> {
  const options = await withoutStaleSubmodules(project, given);
  // With -a nothing can be left behind, and an amend cannot come out empty by surprise.
  const status = options.all ? undefined : inBackground(readStatus(project.git));
  // Where git has already told the branchpoint, gofmt need not wait for the commits to be read.
  const { base } = project;
  let formatted =
    base && base.upstream === findUpstream(project)?.ref
      ? inBackground(checkFormatting(project, base.commit, options))
      : undefined;
  const onBranch = { ...project, head: { ...project.head, branch: stop?.branch ?? project.head.branch } };
  const stack = await readStack(project, requireUpstream(onBranch));
  mentionAssumedUpstream(onBranch, stack.upstream);
  const amended = await chooseCommit(project, stack, options, stop);
  const before = await (status ?? (amended ? undefined : readStatus(project.git)));
  if (before) refuseConflicts(before);
  if (before && !amended && !options.allowEmpty && !hasEdits(before, options.all)) {
    await offerToStage(project);
    formatted = undefined;
  }
  const outcome = await commitChange(project, stack, amended, { ...options, formatted }, stop ? 'rebase' : 'own');
  if (options.newId && amended) await forgetChanges(project, changeIdsIn([amended]));
  if (before && amended && !given.all) warnOfLeftEdits(project, before);
  if (stop) project.context.dialog.say("The rebase still waits; 'git rebase --continue' goes on with it.");
  return outcome;
}

/** After a switch, edits are committed unasked only where no change is pending. */
async function commitOnArrival(
  project: Project,
  given: ChangeOptions,
  created: boolean,
): Promise<CommitOutcome | undefined> {
  const { dialog } = project.context;
  if (given.new || given.into !== undefined) return commitHere(project, given);
  const stack = await readStack(project);
  const isFirst = stack.commits.length === 0;
  const options = isFirst ? await withoutStaleSubmodules(project, given) : given;
  const isWanted = options.allowEmpty || hasEdits(await readStatus(project.git), options.all);
  if (isWanted && isFirst) return commitChange(project, stack, undefined, options, created ? 'open' : 'own');
  if (options.message !== undefined) {
    const reason = isWanted ? `${project.head.branch} already has a pending change` : 'nothing is staged';
    dialog.warn(`${reason}, so nothing was committed and -m was not used.`);
  } else if (created) dialog.say("Make your edits, stage them with 'git add', then run 'gcr change'.");
  return undefined;
}

async function switchAndCommit(
  project: Project,
  name: string,
  options: ChangeOptions,
): Promise<CommitOutcome | undefined> {
  const { context } = project;
  const created = await (await import('./switch-branch.ts')).switchBranch(project, name);
  if (context.dryRun) return undefined;
  try {
    return await commitOnArrival(await openProject(context), options, created);
  } finally {
    if (created && !context.signal.aborted) await closeEntry(project);
  }
}

/** `gcr change`. Returns the commit that was made, if one was. */
export function change(
  opened: Project,
  target: string | undefined,
  options: ChangeOptions,
): Promise<CommitOutcome | undefined> {
  const stop = target === undefined ? readEditStop(opened) : undefined;
  if (stop) return withLock(opened, (project) => commitHere(project, options, stop));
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
