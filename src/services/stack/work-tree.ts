import { existsSync } from 'node:fs';
import { snapshotTree } from '../../git/checkout.ts';
import { operationInProgress } from '../../git/repository.ts';
import type { Status } from '../../git/status.ts';
import { MERGE_STATE, SYNC_STATE, statePath } from '../../journal/store.ts';
import { GcrError, ignoreFailure, orError } from '../../model/errors.ts';
import type { WorkTree } from '../../model/local-step.ts';
import type { Project } from '../project/project.ts';
import { type AbsorbPlan, planAbsorb } from './absorb-plan.ts';
import { scopeOfSuggestions } from './absorb-suggestions.ts';
import { readStack } from './stack.ts';

function unfinishedIn(project: Project, { conflicts }: Status): WorkTree['unfinished'] {
  const operation = operationInProgress(project);
  const isOwn = (name: string): boolean => existsSync(statePath(project, name));
  // A sync can also stop after its rebase, when the uncommitted edits do not go back cleanly.
  const isSyncing = operation ? operation === 'rebase' : conflicts.length > 0;
  if (isSyncing && isOwn(SYNC_STATE)) return { name: 'sync', resume: 'gcr sync --continue' };
  if (operation === 'merge' && isOwn(MERGE_STATE)) return { name: 'merge', resume: 'gcr sync-branch --continue' };
  return operation && { name: operation === 'am' ? 'git am' : operation, resume: `git ${operation} --continue` };
}

function workTreeOf(project: Project, status: Status): WorkTree {
  const { staged, unstaged, untracked, conflicts } = status;
  return {
    staged,
    unstaged,
    untracked,
    conflicts: conflicts.map(({ path }) => path),
    unfinished: unfinishedIn(project, status),
  };
}

/** Undefined unless several changes are pending. */
async function planOnStack(project: Project, all: boolean): Promise<AbsorbPlan | undefined> {
  const stack = await readStack(project);
  if (stack.commits.length < 2) return undefined;
  const tree = await snapshotTree(project, { all });
  return planAbsorb(project.git, stack, tree, await scopeOfSuggestions(project, stack));
}

export async function readWorkTree(project: Project, status: Status): Promise<WorkTree> {
  const workTree = workTreeOf(project, status);
  if (workTree.unfinished || status.staged.length + status.unstaged.length === 0) return workTree;
  const plan = await planOnStack(project, true).catch(ignoreFailure);
  return { ...workTree, isAbsorbable: plan && plan.edits.length > 0 };
}

/** The commands, in quotes, that put the staged edits into the pending changes, and with `all` the others too. */
export async function amendAdvice(project: Project, all: boolean): Promise<string> {
  const change = all ? 'gcr change -a' : 'gcr change';
  const plan = await orError(planOnStack(project, all));
  if (!plan) return `'${change} -q'`;
  if (plan instanceof GcrError || plan.edits.length === 0) return `'${change} --into HEAD -q'`;
  return `'${change} --absorb'${plan.left.length > 0 ? `, then '${change} --into HEAD -q',` : ''}`;
}
