import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { resolveCommit } from '../../git/commits.ts';
import { forkPoint } from '../../git/history.ts';
import { createStash } from '../../git/stash.ts';
import { readStatus, refuseConflicts } from '../../git/status.ts';
import { openEntry } from '../../journal/journal.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError, reasonOf } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { commentMarkFor } from '../../model/message-form.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import { listed } from '../../model/words.ts';
import { ensureHooks } from '../hooks/hooks.ts';
import type { Project } from '../project/project.ts';
import { latestUpstream } from '../server/latest.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { readPending, readStack, type Stack } from '../stack/stack.ts';
import { mentionAssumedUpstream, requireUpstream, type Upstream, upstreamName } from '../stack/upstream.ts';
import { planSync, type SyncPlan } from './plan.ts';
import { clearSyncState, type SyncState, saveSyncState } from './state.ts';

export interface SyncOutcome {
  upstream: Upstream;
  plan: SyncPlan;
  /** False when there was nothing to do. */
  changed: boolean;
  /** The pending commits afterwards. */
  pending: Commit[];
  /** Unmerged commits that dropped out because the upstream already has their edits. */
  emptied: Commit[];
}

async function snapshotWork({ git, root }: Project): Promise<string | undefined> {
  const { conflicts, intended, staged, unstaged } = await readStatus(git);
  refuseConflicts({ conflicts });
  if (intended.length > 0) {
    throw new GcrError("git cannot carry files along that were added with 'git add -N'", {
      why: listed(intended),
      next: "Run 'git add' on them, then 'gcr sync'.",
    });
  }
  const submodules = staged.filter((path) => existsSync(join(root, path, '.git')));
  if (submodules.length > 0) {
    throw new GcrError('git cannot carry a staged submodule along', {
      why: listed(submodules),
      next: "Commit it with 'gcr change' or unstage it with 'git reset PATH', then run 'gcr sync'.",
    });
  }
  return staged.length + unstaged.length > 0 ? createStash(git) : undefined;
}

async function applyPlan(project: Project, stack: Stack, upstream: Upstream, plan: SyncPlan): Promise<void> {
  const { startRebase } = await import('./rebase.ts');
  // When git commits after a conflict it drops the lines that look like comments, so no message line may look so.
  const configured = project.config.get('core.commentchar') ?? '#';
  const mark = commentMarkFor(plan.messages.join('\n'), configured);
  const state: SyncState = {
    branch: project.head.branch,
    head: stack.head,
    stash: await snapshotWork(project),
    records: plan.records,
    commentMark: mark === configured ? undefined : mark,
    conflicts: [],
  };
  openEntry(project, { command: 'sync', kind: 'checkout', refs: plan.records.map(([name]) => name) });
  clearSyncState(project);
  saveSyncState(project, state);
  // A fixup must not outlive the commit that it is for.
  const keepEmpty = plan.todo.some((line) => line.startsWith('fixup'));
  await startRebase(project, state, upstream.commit, plan.todo, keepEmpty);
}

/** Commits that a force-push took off the upstream look pending once that is fetched; its reflog tells them apart. */
async function withoutWithdrawn(project: Project, stack: Stack, upstream: Upstream): Promise<Stack> {
  const [bottom] = stack.commits;
  const isOwn = bottom?.committer.email === project.config.get('user.email');
  if (!bottom || (isOwn && upstream.commit === stack.branchpoint)) return stack;
  const fork = await forkPoint(project.git, upstream.ref, stack.head);
  if (!fork || !stack.commits.some(({ hash }) => hash === fork)) return stack;
  const former = { ...upstream, commit: fork };
  const commits = await readPending(project, former, stack.head);
  const withdrawn = stack.commits.filter(({ hash }) => !commits.some((commit) => commit.hash === hash));
  const names = listed(withdrawn.map((commit) => `  ${describeCommit(commit)}`));
  project.context.dialog.warn(
    `${upstreamName(upstream)} was rewritten and no longer has these commits, so the sync leaves them out:\n${names}`,
  );
  return { ...stack, upstream: former, branchpoint: fork, commits };
}

/** Fetches and rebases. Call it under the lock. */
export async function syncProject(project: Project): Promise<SyncOutcome> {
  const { context, git } = project;
  const known = requireUpstream(project);
  mentionAssumedUpstream(project, known);
  const fetching = inBackground(latestUpstream(project, known));
  const apparent = await readStack(project, known);
  const asking = inBackground(lookUpChanges(project, changeIdsIn(apparent.commits)));
  const upstream = await fetching;
  const changes = await asking.catch((error): Change[] => {
    context.dialog.warn(`gcr could not look for patch sets from other people: ${reasonOf(error)}`);
    return [];
  });
  await ensureHooks(project);

  const stack = await withoutWithdrawn(project, apparent, upstream);
  const plan = await planSync(project, stack, upstream, changes);
  const asItIs = stack.commits.map(({ hash }) => `pick ${hash}`).join();
  const changed = upstream.commit !== stack.branchpoint || plan.todo.join() !== asItIs;
  if (changed && context.dryRun) context.trace(`git rebase --autostash ${upstream.ref}`);
  if (!changed || context.dryRun) return { upstream, plan, changed, pending: stack.commits, emptied: [] };

  await applyPlan(project, stack, upstream, plan);
  const pending = await readPending(project, upstream, await resolveCommit(git, 'HEAD'));
  const picked = stack.commits.filter(({ hash }) => plan.todo.includes(`pick ${hash}`));
  const emptied = picked.filter(({ message }) => !pending.some((commit) => commit.message.trim() === message.trim()));
  return { upstream, plan, changed, pending, emptied };
}
