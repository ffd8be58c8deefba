import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { writeBlob } from '../../git/blobs.ts';
import { readTreeFiles } from '../../git/changed-files.ts';
import { readCommits } from '../../git/commits.ts';
import { diffAgainstFile } from '../../git/diffs.ts';
import { editTree, type TreeEdit } from '../../git/trees.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { Project } from '../project/project.ts';
import { type Delta, deltaBetween } from '../stack/edits.ts';
import { interdiff } from '../stack/interdiff.ts';
import { type CommitEdit, type ConflictHandler, rebuildCommits } from '../stack/rebuild.ts';
import { keepRewrite } from '../stack/rewrite.ts';
import type { Stack } from '../stack/stack.ts';
import { findAfterthoughts } from './afterthoughts.ts';
import type { CheckScope, Mend } from './inspection.ts';
import { loadInspectors } from './run-checks.ts';

/** A fix that a later commit's edits undo is made again in that commit, in the next round. */
const MOST_ROUNDS = 5;

export interface MendedCommit {
  before: Commit;
  after: Commit;
  patch: string;
}

export async function gatherMends(scope: CheckScope): Promise<Map<string, Mend>> {
  const inspectors = await loadInspectors(scope);
  const mends = new Map<string, Mend>();
  for (const found of await Promise.all(inspectors.map((inspector) => inspector.mend?.(scope)))) {
    for (const [key, mend] of found ?? []) {
      const earlier = mends.get(key);
      mends.set(key, { ...earlier, ...mend, files: new Map([...(earlier?.files ?? []), ...(mend.files ?? [])]) });
    }
  }
  // A tidy message would make an afterthought look like a change of its own.
  for (const hash of (await findAfterthoughts(scope)).keys()) {
    const { message: _, ...rest } = mends.get(hash) ?? {};
    if (rest.files?.size || rest.blobs || rest.authorEmail || rest.committerEmail) mends.set(hash, rest);
    else mends.delete(hash);
  }
  return mends;
}

export async function fixMessage(scope: CheckScope, text: string): Promise<string> {
  return (await gatherMends(scope)).get('')?.message ?? text;
}

/** Mends whole files in place. A rewrite comes with its patch, since a person should read it. */
export async function fixFiles(scope: CheckScope): Promise<{ path: string; patch?: string }[]> {
  const { context, git } = scope.workspace;
  const mended = [];
  for (const [path, content] of (await gatherMends(scope)).get('')?.files ?? []) {
    const file = resolve(context.cwd, path);
    mended.push({ path, patch: scope.unsafe ? await diffAgainstFile(git, file, content) : undefined });
    if (!context.dryRun) writeFileSync(file, content);
  }
  return mended;
}

async function toEdit(
  { git }: Project,
  commit: Commit,
  { message, files, blobs = [], authorEmail, committerEmail }: Mend,
): Promise<CommitEdit> {
  const entries: TreeEdit[] = [];
  for (const [path, content] of files ?? []) {
    entries.push({
      path,
      mode: commit.files.find((file) => file.path === path)?.mode ?? '100644',
      blob: await writeBlob(git, content),
    });
  }
  entries.push(...blobs);
  const tree = entries.length > 0 ? await editTree(git, commit.tree, entries) : undefined;
  return { message, tree, authorEmail, env: committerEmail ? { GIT_COMMITTER_EMAIL: committerEmail } : undefined };
}

/** Where a fix collides with a later commit, that commit keeps its own version of the file. */
function keepOwnVersion({ git }: Project, onUse: (commit: Commit) => void): ConflictHandler {
  return async (commit, { tree, conflicts }, ownTree) => {
    onUse(commit);
    const own = await readTreeFiles(git, ownTree, conflicts);
    return editTree(git, tree, [...conflicts.map((path) => ({ path, mode: '0', blob: tree })), ...own]);
  };
}

async function describeMends(
  project: Project,
  olds: Commit[],
  news: Commit[],
  positions: Set<number>,
): Promise<MendedCommit[]> {
  const mended: MendedCommit[] = [];
  for (const [at, before] of olds.entries()) {
    const after = positions.has(at) && news[at];
    if (after) mended.push({ before, after, patch: (await interdiff(project, before, after)).patch });
  }
  return mended;
}

function positionsIn(stack: Stack, chosen: Commit[]): number[] {
  const positions = chosen.map(({ hash }) => stack.commits.findIndex((commit) => commit.hash === hash));
  if (!positions.includes(-1)) return positions;
  throw new GcrError('--fix rewrites only the pending commits of this branch', {
    next: "Run 'gcr check --fix' without a revision.",
  });
}

/**
 * Mends the commits of `scope`, which must be pending, in one undoable step. Call it under the lock.
 * `approve` sees the result first, and may turn it down.
 */
export async function fixCommits(
  project: Project,
  stack: Stack,
  scope: CheckScope,
  chosen: Commit[],
  approve?: (mended: MendedCommit[]) => Promise<boolean>,
): Promise<{ mended: MendedCommit[]; commits: Commit[]; project: Project }> {
  const positions = positionsIn(stack, chosen);
  let commits = stack.commits;
  const touched = new Set<number>();
  const [gains, resolved] = [new Map<string, Delta[]>(), new Set<string>()];
  const firstHashOf = (commit: Commit): string => stack.commits[commits.indexOf(commit)]?.hash ?? '';
  const noteGain = async (commit: Commit, tree = commit.tree): Promise<void> => {
    const hash = firstHashOf(commit);
    if (tree !== commit.tree)
      gains.set(hash, [...(gains.get(hash) ?? []), await deltaBetween(project.git, commit.hash, tree)]);
  };
  for (let round = 0, again = true; again && round < MOST_ROUNDS; round++) {
    again = false;
    const subject = commits.filter((_, at) => positions.includes(at));
    const mends = await gatherMends({ ...scope, subject: { kind: 'commits', commits: subject, pending: true } });
    const edits = new Map<string, CommitEdit>();
    for (const [at, commit] of commits.entries()) {
      const mend = mends.get(commit.hash);
      if (!mend) continue;
      edits.set(commit.hash, await toEdit(project, commit, mend));
      await noteGain(commit, edits.get(commit.hash)?.tree);
      touched.add(at);
    }
    if (edits.size === 0) break;
    const rebuilt = await rebuildCommits(
      project,
      commits,
      edits,
      keepOwnVersion(project, (commit) => {
        resolved.add(firstHashOf(commit));
        again = true;
      }),
    );
    commits = await readCommits(
      project.git,
      rebuilt.map(({ hash }) => hash),
      { exact: true },
    );
  }

  const mended = await describeMends(project, stack.commits, commits, touched);
  if (approve && (mended.length === 0 || !(await approve(mended)))) return { mended: [], commits: chosen, project };
  const [oldTop, newTop] = [stack.commits.at(-1), commits.at(-1)];
  if (!newTop || project.context.dryRun) return { mended, commits: chosen, project };
  const kind = newTop.tree === oldTop?.tree ? 'refs' : 'checkout';
  const moved = await keepRewrite(project, stack, { command: 'check --fix', kind, commits, gains, resolved });
  return { mended, commits: commits.filter((_, at) => positions.includes(at)), project: moved };
}
