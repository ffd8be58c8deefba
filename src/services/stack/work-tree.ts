import { existsSync } from 'node:fs';
import { snapshotTree } from '../../git/checkout.ts';
import { operationInProgress } from '../../git/repository.ts';
import type { Status } from '../../git/status.ts';
import { MERGE_STATE, SYNC_STATE, statePath } from '../../journal/store.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { uncommittedStep, type WorkTree } from '../../model/local-step.ts';
import type { Project } from '../project/project.ts';
import { planAbsorb } from './absorb-plan.ts';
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

async function isAbsorbable(project: Project): Promise<boolean> {
  const stack = await readStack(project);
  if (stack.commits.length < 2) return false;
  const tree = await snapshotTree(project, { all: true });
  return (await planAbsorb(project.git, stack, tree, await scopeOfSuggestions(project, stack))).edits.length > 0;
}

export async function readWorkTree(project: Project, status: Status): Promise<WorkTree> {
  const workTree = workTreeOf(project, status);
  if (workTree.unfinished || status.staged.length + status.unstaged.length === 0) return workTree;
  return { ...workTree, isAbsorbable: await isAbsorbable(project).catch(ignoreFailure) };
}

/** The command that puts the uncommitted edits into a change, as `pending` advises it. */
export async function amendAdvice(project: Project, status: Status): Promise<string> {
  const [workTree, stack] = await Promise.all([readWorkTree(project, status), readStack(project).catch(ignoreFailure)]);
  return uncommittedStep(workTree, stack?.commits.length ?? 0)?.next ?? 'gcr change -a';
}
