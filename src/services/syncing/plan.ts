import { readCommits } from '../../git/commits.ts';
import { messagesWith } from '../../git/history.ts';
import { isAncestor } from '../../git/refs.ts';
import { createCommit, mergeText, scaffoldCommit, transplant } from '../../git/trees.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf, changeIdsOf, newChangeId, withChangeId } from '../../model/message.ts';
import { changeFor, changeIdsIn, isUploaded } from '../../model/pairing.ts';
import type { Project } from '../project/project.ts';
import { mailedRecord, mailedVersions } from '../server/mailed.ts';
import { type Divergence, ownCommits, readDivergences, readStandings, samePatch } from '../server/relations.ts';
import { isBranchMerge, readPending, type Stack } from '../stack/stack.ts';
import type { Upstream } from '../stack/upstream.ts';
import type { SyncState } from './state.ts';

export interface SyncPlan {
  /** Lines for git's rebase. */
  todo: string[];
  /** The messages that the rebase will write. */
  messages: string[];
  merged: Commit[];
  /** Merged commits that had been amended since they were mailed; those edits stay, as a new change. */
  leftovers: Commit[];
  takenIn: Divergence[];
  messageConflicts: Commit[];
  records: SyncState['records'];
}

/** Gerrit may have rebased, reworded or edited what it merged, so only the Change-Id tells. */
async function mergedIds({ git }: Project, stack: Stack, upstream: Upstream, changes: Change[]): Promise<Set<string>> {
  const ids = changeIdsIn(stack.commits);
  const merged = new Set<string>();
  if (ids.length > 0 && upstream.commit !== stack.branchpoint) {
    const messages = await messagesWith(git, ids, [upstream.commit, `^${stack.branchpoint}`]);
    for (const id of messages.flatMap(changeIdsOf)) merged.add(id);
  }
  // After a plain `git pull --rebase`, the merged twin lies below the branchpoint.
  for (const { status, branch, changeId, current } of changes) {
    if (status !== 'merged' || branch !== upstream.branch || merged.has(changeId)) continue;
    if (await isAncestor(git, current.commit, upstream.commit)) merged.add(changeId);
  }
  return merged;
}

/** The newest patch set that this clone had, for a change that was pushed with plain git or downloaded. */
async function lastHad(project: Project, stack: Stack, change: Change): Promise<Commit[]> {
  const own = await ownCommits(project, stack);
  const had = change.patchSets.findLast(({ commit }) => own.has(commit));
  return readCommits(project.git, had ? [had.commit] : [], { exact: true, files: false });
}

/** A commit that holds just the edits made to a merged change after it was mailed, if there are any. */
async function leftoverOf(
  project: Project,
  stack: Stack,
  commit: Commit,
  change: Change | undefined,
): Promise<string | undefined> {
  const { git } = project;
  if (isUploaded(commit, change)) return undefined;
  const versions = await mailedVersions(project, stack, changeIdOf(commit.message) ?? '');
  if (versions.length === 0 && change) versions.push(...(await lastHad(project, stack, change)));
  for (const version of versions) if (await samePatch(project, version, commit)) return undefined;
  const [mailed] = versions;
  const [parent] = commit.parents;
  if (!mailed || !parent) return undefined;
  const moved = await transplant(git, mailed, parent);
  const base = moved.conflicts.length > 0 ? parent : await scaffoldCommit(git, moved.tree, [parent]);
  return createCommit(git, { ...commit, parents: [base], message: withChangeId(commit.message, newChangeId()) });
}

async function planTakeIn(project: Project, plan: SyncPlan, divergence: Divergence): Promise<void> {
  const { git } = project;
  const { commit, base, theirs, change } = divergence;
  plan.takenIn.push(divergence);
  plan.records.push([mailedRecord(change.branch, change.changeId), theirs.hash]);
  plan.messages.push(theirs.message);
  if (base && base.message === commit.message && (await samePatch(project, base, commit))) {
    plan.todo.push(`pick ${theirs.hash}`);
    return;
  }
  const theirName = `patch set ${change.current.number}`;
  const message = await mergeText(git, (base ?? commit).message, commit.message, theirs.message, theirName);
  if (!message.clean) plan.messageConflicts.push(commit);
  const ours = await createCommit(git, { ...commit, message: withChangeId(message.text, change.changeId) });
  // Their edits alone: from what we last had, moved to where their patch set stands, to their patch set.
  const theirParent = theirs.parents[0] ?? theirs.hash;
  const moved = base && (await transplant(git, base, theirParent));
  const start = moved?.conflicts.length === 0 ? moved.tree : (base?.tree ?? theirParent);
  const edits = await scaffoldCommit(
    git,
    theirs.tree,
    [await scaffoldCommit(git, start)],
    `${theirName} of change ${change.number}\n`,
  );
  plan.todo.push(`pick ${ours}`, `fixup ${edits}`);
}

async function planMerged(
  project: Project,
  plan: SyncPlan,
  stack: Stack,
  commit: Commit,
  changes: Change[],
  landedAsItIs: boolean,
): Promise<void> {
  const id = changeIdOf(commit.message);
  plan.merged.push(commit);
  if (id) plan.records.push([mailedRecord(stack.upstream.branch, id), null]);
  if (landedAsItIs || isMerge(commit)) return;
  const leftover = await leftoverOf(project, stack, commit, changeFor(commit, changes, stack.upstream.branch));
  if (!leftover) return;
  plan.todo.push(`pick ${leftover}`);
  plan.leftovers.push(commit);
}

function keepBranchMerge(stack: Stack, upstream: Upstream, commit: Commit): string {
  if (upstream.commit === stack.branchpoint && stack.commits.length === 1) return `pick ${commit.hash}`;
  throw new GcrError(`${describeCommit(commit)} merges two server branches, and a rebase would flatten it`, {
    next: "Mail it as it is, or drop it with 'git reset --keep HEAD^' and run 'gcr sync-branch' again.",
  });
}

/** What to replay on the fetched `upstream`. Only objects are written. */
export async function planSync(
  project: Project,
  stack: Stack,
  upstream: Upstream,
  changes: Change[],
): Promise<SyncPlan> {
  const moved = upstream.commit !== stack.upstream.commit && stack.commits.length > 0;
  const [merged, pendingNow, divergences] = await Promise.all([
    mergedIds(project, stack, upstream, changes),
    moved ? readPending(project, upstream, stack.head) : stack.commits,
    readStandings(project, stack, stack.commits, changes).then((standings) => readDivergences(project, standings)),
  ]);
  const plan: SyncPlan = {
    todo: [],
    messages: [],
    merged: [],
    leftovers: [],
    takenIn: [],
    messageConflicts: [],
    records: [],
  };
  for (const commit of stack.commits) {
    const id = changeIdOf(commit.message);
    const divergence = divergences.find((candidate) => candidate.commit === commit);
    const landedAsItIs = !pendingNow.some(({ hash }) => hash === commit.hash);
    plan.messages.push(commit.message);
    if (landedAsItIs || (id && merged.has(id))) {
      await planMerged(project, plan, stack, commit, changes, landedAsItIs);
    } else if (isBranchMerge(commit, stack)) plan.todo.push(keepBranchMerge(stack, upstream, commit));
    else if (divergence) await planTakeIn(project, plan, divergence);
    else if (!isMerge(commit)) plan.todo.push(`pick ${commit.hash}`);
  }
  return plan;
}
