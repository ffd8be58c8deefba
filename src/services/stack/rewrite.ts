// Rewrites that are built in the object store, checked, and then kept by moving refs.
import { readCommits } from '../../git/commits.ts';
import { copyNotes } from '../../git/notes.ts';
import { branchRef, updateRefs } from '../../git/refs.ts';
import { recorded } from '../../journal/journal.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import { exclusively } from '../project/lock.ts';
import type { Project } from '../project/project.ts';
import { moveCheckout } from './carrying.ts';
import { type Delta, deltaOf } from './edits.ts';
import { branchMoves, followingBranches } from './followers.ts';
import { type CommitEdit, rebuildCommits } from './rebuild.ts';
import { checkRewrite, type Rewritten } from './rewrite-check.ts';
import type { Stack } from './stack.ts';

export type { CommitEdit };

export interface Rewrite {
  command: string;
  kind: 'commit' | 'refs' | 'checkout';
  /** As `rebuildCommits` gives them. */
  commits: Commit[];
  /** By old hash, the edits that a commit was asked to take on. One that is all of another commit folds that in. */
  gains?: Map<string, Delta[]>;
  /** Old hashes of the commits whose edits the command itself has resolved. */
  resolved?: Set<string>;
  /** What HEAD must hold afterwards. */
  tree?: string;
  /** Runs once the check has passed, before any ref moves. */
  prepare?(): Promise<void>;
}

export function headRef({ head }: Project): string {
  return head.branch ? branchRef(head.branch) : 'HEAD';
}

async function requireSound({ git }: Project, stack: Stack, rewrite: Rewrite): Promise<Rewritten[]> {
  const { commits, gains, resolved, tree } = rewrite;
  const stored = await readCommits(
    git,
    commits.map(({ hash }) => hash),
    { exact: true },
  );
  const byHash = new Map(stored.map((commit) => [commit.hash, commit]));
  const folded = new Set([...(gains?.values() ?? [])].flat().map(({ to }) => to));
  const rewritten = stack.commits.flatMap((before, at): Rewritten[] => {
    if (folded.has(before.hash)) return [];
    const after = byHash.get(commits[at]?.hash ?? '');
    const isByHand = async (): Promise<boolean> => resolved?.has(before.hash) ?? false;
    return [{ before, after, gains: gains?.get(before.hash), base: deltaOf(after ?? before).from, isByHand }];
  });
  const { faults } = await checkRewrite(git, rewritten);
  if (faults.length === 0 && tree && commits.at(-1)?.tree !== tree)
    faults.push('The top commit would not hold all of the edits. Some may undo what a commit higher up does.');
  if (faults.length === 0) return rewritten;
  throw new GcrError(`'gcr ${rewrite.command}' would misplace work, so nothing was changed`, {
    why: listed(faults),
    next: "Amend the commit that the lines belong to, or rearrange the commits with 'gcr rebase-work'.",
  });
}

/** Checks a rewrite and moves the branch to it, undoably. Call it under the lock. Returns the project as it then is. */
export async function keepRewrite(project: Project, stack: Stack, rewrite: Rewrite): Promise<Project> {
  const { command, kind, commits } = rewrite;
  const [from, to] = [stack.head, commits.at(-1)?.hash ?? stack.head];
  const [rewritten, followers] = await Promise.all([
    requireSound(project, stack, rewrite),
    followingBranches(project, stack.commits),
  ]);
  await rewrite.prepare?.();
  if (from === to) return project;
  const replaced = rewritten.flatMap(({ before, after }): [string, string][] =>
    after && after.hash !== before.hash ? [[before.hash, after.hash]] : [],
  );
  await copyNotes(project, replaced);
  const successors = new Map(stack.commits.map(({ hash }, at) => [hash, commits[at]?.hash ?? hash]));
  const updates = [{ name: headRef(project), from, to }, ...branchMoves(project, followers, successors)];
  const state = await recorded(project, { kind, command, refs: followers }, async () => {
    if (kind === 'checkout') await moveCheckout(project, from, to);
    await updateRefs(project.git, updates, command);
  });
  return { ...project, ...state };
}

/** Rewrites pending commits without touching their edits, the index or the files. Call it under the lock. */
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
  const kept = await keepRewrite(project, stack, { command, kind: 'refs', commits, tree: stack.commits.at(-1)?.tree });
  return { project: kept, stack: { ...stack, head: commits.at(-1)?.hash ?? stack.head, commits } };
}

/** Gives pending commits new messages, taking the lock for just that long. */
export function replaceMessages(
  project: Project,
  stack: Stack,
  messages: Map<string, string>,
  command: string,
): Promise<void> {
  return exclusively(project.context, async (now) => {
    if (now.head.commit !== stack.head || now.head.branch !== project.head.branch) {
      throw new GcrError('HEAD moved in the meantime, so no message was changed', { next: 'Run the command again.' });
    }
    const edits = new Map([...messages].map(([hash, message]) => [hash, { message }]));
    await rewriteStack(now, stack, edits, command);
  });
}
