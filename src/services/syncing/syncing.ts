import { resolveCommit } from '../../git/commits.ts';
import { forkPoint } from '../../git/history.ts';
import type { Change } from '../../model/change.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { reasonOf } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import { listed } from '../../model/words.ts';
import { ensureHooks } from '../hooks/hooks.ts';
import type { Project } from '../project/project.ts';
import { latestUpstream } from '../server/latest.ts';
import { lookUpChanges } from '../server/look-up.ts';
import { readPending, readStack, type Stack } from '../stack/stack.ts';
import { mentionAssumedUpstream, requireUpstream, type Upstream, upstreamName } from '../stack/upstream.ts';
import { planSync, type SyncPlan } from './plan.ts';

export interface SyncOutcome {
  upstream: Upstream;
  plan: SyncPlan;
  /** False when there was nothing to do. */
  changed: boolean;
  /** The pending commits afterwards. */
  pending: Commit[];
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
  if (!changed || context.dryRun) return { upstream, plan, changed, pending: stack.commits };

  await (await import('./rebase.ts')).applyPlan(project, stack, upstream, plan, changes);
  const pending = await readPending(project, upstream, await resolveCommit(git, 'HEAD'));
  return { upstream, plan, changed, pending };
}
