import { resolveCommit } from '../../git/commits.ts';
import { countCommits } from '../../git/history.ts';
import { updateRefs } from '../../git/refs.ts';
import type { Change } from '../../model/change.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError, orError, reasonOf } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { changeIdsIn } from '../../model/pairing.ts';
import { shellQuote } from '../../model/words.ts';
import { ensureHooks } from '../hooks/hooks.ts';
import type { Project } from '../project/project.ts';
import { withOtherBranches } from '../server/fresh-stack.ts';
import { latestUpstream } from '../server/latest.ts';
import { lookUpChanges, withUnseenChanges } from '../server/look-up.ts';
import { keepChoice, mentionChoice, settingsOfChoice, settleTarget } from '../server/target.ts';
import { readPending } from '../stack/stack.ts';
import { mentionAssumedUpstream, requireUpstream, type Upstream } from '../stack/upstream.ts';
import { describeStoppedPlan } from './news.ts';
import { readStackToSync, withoutWithdrawn } from './own-commits.ts';
import type { SyncOptions, SyncPlan } from './plan.ts';
import { planSync } from './planning.ts';
import { loadSyncState } from './state.ts';

export interface SyncOutcome {
  upstream: Upstream;
  plan: SyncPlan;
  /** False when there was nothing to do. */
  changed: boolean;
  /** How many commits of the upstream are new to the branch. */
  broughtIn: number;
  /** The pending commits afterwards. */
  pending: Commit[];
}

/** What the server says of the changes, or else what git sees of them. A sync can go on without either. */
async function changesToFollow(project: Project, ids: string[], asking: Promise<Change[]>): Promise<Change[]> {
  const answer = await orError(asking);
  const found = answer instanceof GcrError ? [] : answer;
  const seen = await orError(withUnseenChanges(project, ids, found));
  const changes = seen instanceof GcrError ? found : seen;
  const failure = [answer, seen].find((outcome) => outcome instanceof GcrError);
  if (failure && ids.some((id) => !changes.some(({ changeId }) => changeId === id))) {
    project.context.dialog.warn(`gcr could not look for patch sets from other people: ${reasonOf(failure)}`);
  }
  return changes;
}

/** Work can follow a change to another branch that stands at the same commit. */
async function keepWithoutRebase(project: Project, { records }: SyncPlan): Promise<void> {
  await updateRefs(
    project.git.quietly(),
    records.map(([name, to]) => ({ name, to })),
    'sync',
  );
  await keepChoice(project);
}

function commandOf({ branch, drop = [], flatten, combine }: SyncOptions): string {
  const words = ['gcr', 'sync', ...drop.flatMap((typed) => ['--drop', typed])];
  if (branch) words.push('--branch', branch);
  if (flatten) words.push('--flatten');
  if (combine) words.push('--combine');
  return words.map(shellQuote).join(' ');
}

/** Fetches and rebases. Call it under the lock. */
export async function syncProject(opened: Project, options: SyncOptions = {}): Promise<SyncOutcome> {
  const project = await withOtherBranches(await settleTarget(opened, 'gcr sync', options.branch));
  const { context, git } = project;
  const known = requireUpstream(project);
  mentionAssumedUpstream(project, known);
  const fetching = inBackground(latestUpstream(project, known));
  const apparent = await readStackToSync(project, known);
  const ids = changeIdsIn(apparent.commits);
  const asking = inBackground(lookUpChanges(project, ids));
  const upstream = await fetching;
  const changes = await changesToFollow(project, ids, asking);
  await ensureHooks(project);

  const stack = await withoutWithdrawn(project, apparent, upstream);
  const plan = await planSync(project, stack, upstream, changes, options);
  // Said first, since a conflict or a kill leaves the rest of the sync to a command that has no plan.
  for (const warning of plan.warnings) context.dialog.warn(warning);
  const asItIs = stack.commits.map(({ hash }) => `pick ${hash}`).join();
  const changed = upstream.commit !== stack.branchpoint || plan.todo.join() !== asItIs;
  if (changed && context.dryRun) context.trace(`git rebase --autostash ${upstream.ref}`);
  if (!changed) await keepWithoutRebase(project, plan);
  const counting = inBackground(countCommits(git, stack.branchpoint, upstream.commit));
  if (!changed || context.dryRun) return { upstream, plan, changed, broughtIn: await counting, pending: stack.commits };

  try {
    await (await import('./rebase.ts')).applyPlan(
      project,
      stack,
      upstream,
      { ...plan, command: commandOf(options) },
      changes,
    );
  } catch (error) {
    if (loadSyncState(project)) for (const line of describeStoppedPlan(plan)) context.dialog.say(line);
    throw error;
  }
  if (settingsOfChoice(project).length > 0) mentionChoice(project);
  const pending = await readPending(project, upstream, await resolveCommit(git, 'HEAD'));
  return { upstream, plan, changed, broughtIn: await counting, pending };
}
