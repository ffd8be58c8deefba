import { moveCheckout } from '../../git/checkout.ts';
import { branchRef, updateRefs } from '../../git/refs.ts';
import { createCommit, type Merged, mergeTrees } from '../../git/trees.ts';
import { recorded } from '../../journal/journal.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import type { Environment } from '../../system/runtime.ts';
import { exclusively } from '../project/lock.ts';
import type { Project } from '../project/project.ts';
import type { Stack } from './stack.ts';

export interface CommitEdit {
  message?: string;
  /** The commit's new content, as if its parent had not changed. */
  tree?: string;
  authorEmail?: string;
  /** Added to the environment of the new commit: committer address or date. */
  env?: Environment;
}

export type ConflictHandler = (commit: Commit, merged: Merged, ownTree: string) => Promise<string>;

const refuseConflict: ConflictHandler = (commit, { conflicts }) => {
  throw new GcrError(`the edits conflict with ${describeCommit(commit)}, so nothing was changed`, {
    why: listed(conflicts),
    next: "Commit them with 'git commit --fixup REV', then resolve the conflict in 'gcr rebase-work'.",
  });
};

/**
 * Builds the commits anew with their edits, restacking those above, in the object store alone.
 * Returns the stack as it would be. Commits below the first edit keep their hashes.
 */
export async function rebuildCommits(
  { git, config }: Project,
  commits: Commit[],
  edits: Map<string, CommitEdit>,
  onConflict: ConflictHandler = refuseConflict,
): Promise<Commit[]> {
  const replaced = new Map<string, { old: Commit; fresh: Commit }>();
  const rebuilt: Commit[] = [];
  for (const old of commits) {
    const edit = edits.get(old.hash);
    const below = old.parents.flatMap((parent) => replaced.get(parent) ?? []);
    if (!edit && below.length === 0) {
      rebuilt.push(old);
      continue;
    }
    let tree = edit?.tree ?? old.tree;
    for (const parent of below.filter(({ old: was, fresh: now }) => was.tree !== now.tree)) {
      const merged = await mergeTrees(git, parent.old.tree, parent.fresh.tree, tree);
      tree = merged.conflicts.length > 0 ? await onConflict(old, merged, tree) : merged.tree;
    }
    const fresh = {
      ...old,
      tree,
      parents: old.parents.map((parent) => replaced.get(parent)?.fresh.hash ?? parent),
      message: edit?.message ?? old.message,
      author: { ...old.author, email: edit?.authorEmail ?? old.author.email },
    };
    fresh.hash = await createCommit(git, { ...fresh, sign: config.flag('commit.gpgsign'), env: edit?.env });
    replaced.set(old.hash, { old, fresh });
    rebuilt.push(fresh);
  }
  return rebuilt;
}

export function headRef({ head }: Project): string {
  return head.branch ? branchRef(head.branch) : 'HEAD';
}

/** Points the current branch at `to`, undoably. Call it under the lock. Returns the project as it then is. */
export async function moveHead(
  project: Project,
  to: string,
  command: string,
  kind: 'commit' | 'refs' | 'checkout',
): Promise<Project> {
  const from = project.head.commit ?? to;
  if (from === to) return project;
  const state = await recorded(project, { kind, command }, async () => {
    if (kind === 'checkout') await moveCheckout(project, from, to);
    await updateRefs(project.git, [{ name: headRef(project), from, to }], command);
  });
  return { ...project, ...state };
}

/** Rewrites pending commits without touching the index or the files. Call it under the lock. */
export async function rewriteStack(
  project: Project,
  stack: Stack,
  edits: Map<string, CommitEdit>,
  command: string,
): Promise<{ project: Project; stack: Stack }> {
  if (project.context.dryRun) {
    const edited = stack.commits.filter((commit) => edits.has(commit.hash));
    for (const commit of edited) project.context.trace(`rewrite ${describeCommit(commit)}`);
    return { project, stack };
  }
  const commits = await rebuildCommits(project, stack.commits, edits);
  const head = commits.at(-1)?.hash ?? stack.head;
  return { project: await moveHead(project, head, command, 'refs'), stack: { ...stack, head, commits } };
}

/** Gives pending commits new messages, taking the lock for just that long. */
export function replaceMessages(
  project: Project,
  stack: Stack,
  messages: Map<string, string>,
  command: string,
): Promise<void> {
  return exclusively(project.context, async (now) => {
    if (now.head.commit !== stack.head) {
      throw new GcrError('HEAD moved in the meantime, so no message was changed', { next: 'Run the command again.' });
    }
    const edits = new Map([...messages].map(([hash, message]) => [hash, { message }]));
    await rewriteStack(now, stack, edits, command);
  });
}
