// Starts a branch with a copy of a commit. The copy is made by a sync, so conflicts and undo go as they do there.
import { readCommit } from '../../git/commits.ts';
import { branchRef } from '../../git/refs.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { afresh, createCommit } from '../../git/trees.ts';
import { closeEntry, openEntry } from '../../journal/journal.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { subjectOf } from '../../model/message.ts';
import { shellQuote } from '../../model/words.ts';
import { ensureHooks } from '../hooks/hooks.ts';
import { openProject, type Project } from '../project/project.ts';
import { fetchUpstream } from '../server/fetch.ts';
import { rememberTarget, withServerBranch } from '../server/target.ts';
import { isAppliedAt } from '../server/versions.ts';
import { createBranch, requireNewName } from '../stack/new-branch.ts';
import { undoLast } from '../stack/undoing.ts';
import { fetchRemoteOf, remoteBranch, type Upstream, upstreamName } from '../stack/upstream.ts';
import { applyPlan } from '../syncing/rebase.ts';
import { loadSyncState } from '../syncing/state.ts';

export interface Pick {
  commit: Commit;
  message: string;
  upstream: Upstream;
  /** The local branch to start. */
  branch: string;
  /** As the user typed it, for the undo list. */
  command: string;
}

export interface Picked {
  branch: string;
  upstream: Upstream;
  commit: Commit;
}

export async function requireFreeBranch(project: Project, name: string): Promise<void> {
  if (project.refs.has(branchRef(name)) || remoteBranch(project, fetchRemoteOf(project), name)) {
    throw new GcrError(`there is a branch ${name} already`, {
      next: `Run 'gcr change ${shellQuote(name)}' to go on with it, or choose another name with --name.`,
    });
  }
  await requireNewName(project, name);
  if (!isDirty(await readStatus(project.git))) return;
  throw new GcrError('there are uncommitted edits, which would get mixed with that change', {
    next: "Commit them with 'gcr change -a' or run 'git stash', then run the command again.",
  });
}

export async function fetchServerBranch(project: Project, branch: string): Promise<Upstream> {
  const fetched = await withServerBranch(project, branch);
  const upstream = fetched && remoteBranch(fetched, fetchRemoteOf(project), branch);
  if (upstream) return fetched === project ? fetchUpstream(project, upstream) : upstream;
  throw new GcrError(`the server has no branch '${branch}'`, { next: "Run 'git ls-remote --heads' to list them." });
}

/** Refuses a commit that cannot be copied, or that would add nothing, for which `next` is the advice. */
export async function requireWorthPicking(
  project: Project,
  commit: Commit,
  upstream: Upstream,
  next: string,
): Promise<void> {
  if (isMerge(commit)) {
    throw new GcrError(`${describeCommit(commit)} is a merge`, { next: "Copy it with 'git cherry-pick -m 1'." });
  }
  if (await isAppliedAt(project, commit, await readCommit(project.git, upstream.commit)))
    throw new GcrError(`${upstreamName(upstream)} already has the edits of ${describeCommit(commit)}`, { next });
}

/** Within the second that the original was made in, a copy with the same message would be that very commit. */
async function copyOf({ git }: Project, commit: Commit, message: string): Promise<string> {
  const copy = await createCommit(git, { ...commit, message });
  return copy === commit.hash ? createCommit(git, { ...commit, message, ...afresh(1) }) : copy;
}

/** Call it under the lock. Returns nothing under -n. */
export async function pickOntoNewBranch(project: Project, pick: Pick): Promise<Picked | undefined> {
  const { commit, message, upstream, branch, command } = pick;
  const { context, git } = project;
  if (context.dryRun) {
    context.trace(`start ${branch} at ${upstreamName(upstream)}, with the commit "${subjectOf(message)}"`);
    return undefined;
  }
  await ensureHooks(project);
  const copy = await copyOf(project, commit, message);
  openEntry(project, { kind: 'checkout', command, refs: [branchRef(branch)] });
  try {
    await createBranch(project, branch, upstream.commit, upstream);
  } catch (error) {
    await closeEntry(project);
    throw error;
  }
  await rememberTarget(project, branch, upstream.branch);
  context.dialog.say(`Created branch ${branch}, tracking ${upstreamName(upstream)}.`);
  const empty = { upstream, head: upstream.commit, branchpoint: upstream.commit, commits: [] };
  const plan = { todo: [`pick ${copy}`], messages: [message], records: [] };
  try {
    await applyPlan(await openProject(context), empty, upstream, plan, []);
  } catch (error) {
    if (!(error instanceof GcrError)) throw error;
    const now = await openProject(context);
    if (loadSyncState(now) || now.head.branch !== branch) throw error;
    // No conflict waits, so a sync would find nothing to go on with on the new branch.
    await undoLast(now);
    throw new GcrError(error.message, {
      why: error.why,
      next: 'Nothing was changed. Mend that, then run this command again.',
    });
  }
  return { branch, upstream, commit: await readCommit(git, 'HEAD') };
}
