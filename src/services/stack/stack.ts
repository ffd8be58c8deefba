import { readCommits, resolveCommit } from '../../git/commits.ts';
import { mergeBase } from '../../git/history.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { LIMITS } from '../../model/limits.ts';
import { listed } from '../../model/words.ts';
import type { Project } from '../project/project.ts';
import { requireUpstream, type Upstream, upstreamName } from './upstream.ts';

/** The pending commits: those on HEAD that the upstream lacks. */
export interface Stack {
  upstream: Upstream;
  head: string;
  /** The newest commit shared with the upstream. */
  branchpoint: string;
  /** Oldest first. */
  commits: Commit[];
}

/** A branch's pending commits, whether or not it is checked out. */
export interface Work extends Omit<Stack, 'head'> {
  /** Undefined for a detached HEAD. */
  name: string | undefined;
}

export function workOf({ head }: Project, stack: Stack): Work {
  return { ...stack, name: head.branch };
}

export function requireHead({ head }: Project): string {
  if (head.commit) return head.commit;
  throw new GcrError('this branch has no commits yet', {
    next: "Run 'git fetch', then check out the project's branch.",
  });
}

export function wrongUpstreamAdvice({ remote }: Upstream): string {
  return `If this work is for another branch, run 'git branch --set-upstream-to ${remote}/BRANCH'.`;
}

export function serverTips({ refs }: Project, { remote }: Upstream): string[] {
  return [...new Set([...refs].filter(([ref]) => ref.startsWith(`refs/remotes/${remote}/`)).map(([, hash]) => hash))];
}

/** The commits of `tip` that `upstream` lacks, less those that a merge of another server branch brought in. */
export async function readPending(project: Project, upstream: Upstream, tip: string): Promise<Commit[]> {
  if (tip === upstream.commit) return [];
  const commits = await readCommits(project.git, [tip, `^${upstream.commit}`], { most: LIMITS.stackDepth + 1 });
  if (!commits.some((commit) => commit.parents.length > 1)) return commits;
  const excluded = [upstream.commit, ...serverTips(project, upstream)].map((hash) => `^${hash}`);
  return readCommits(project.git, [tip, ...excluded], { most: LIMITS.stackDepth + 1 });
}

export async function readStack(project: Project, upstream = requireUpstream(project)): Promise<Stack> {
  const head = requireHead(project);
  const commits = await readPending(project, upstream, head);
  if (commits.length > LIMITS.stackDepth) {
    throw new GcrError(`more than ${LIMITS.stackDepth} commits are pending, which is past gcr's limit`, {
      why: `They are counted from ${upstreamName(upstream)}, which is probably the wrong upstream.`,
      next: wrongUpstreamAdvice(upstream),
    });
  }
  const merged = commits.some((commit) => commit.parents.length > 1);
  const branchpoint = merged
    ? await findBranchpoint(project, upstream)
    : commits.length
      ? commits[0]?.parents[0]
      : head;
  if (branchpoint) return { upstream, head, branchpoint, commits };
  throw unrelatedHistory(upstream);
}

function unrelatedHistory(upstream: Upstream): GcrError {
  return new GcrError(`this branch shares no history with ${upstreamName(upstream)}`, {
    next: [wrongUpstreamAdvice(upstream), "In a shallow clone, run 'git fetch --unshallow'."],
  });
}

export async function findBranchpoint(project: Project, upstream: Upstream): Promise<string> {
  const head = requireHead(project);
  if (head === upstream.commit) return head;
  if (project.base?.upstream === upstream.ref) return project.base.commit;
  const base = await mergeBase(project.git, head, upstream.commit);
  if (base) return base;
  throw unrelatedHistory(upstream);
}

/** A merge of two server branches, as sync-branch makes. The merge that `git pull` leaves has a pending parent. */
export function isBranchMerge({ parents }: Commit, { commits }: Stack): boolean {
  return parents.length > 1 && !commits.some(({ hash }) => parents.includes(hash));
}

export function noPendingChange({ upstream }: Stack): GcrError {
  return new GcrError('there is no pending change on this branch', {
    why: `It has no commit that ${upstreamName(upstream)} lacks.`,
    next: "Stage your edits with 'git add', then run 'gcr change'.",
  });
}

/** Newest first, as git log shows them. */
export function listCommits(commits: Commit[]): string {
  return listed(commits.map(describeCommit).reverse());
}

/** The pending commit that the user named. */
export async function pickPending(project: Project, stack: Stack, typed: string): Promise<Commit> {
  if (stack.commits.length === 0) throw noPendingChange(stack);
  const hash = typed === 'HEAD' ? stack.head : await resolveCommit(project.git, typed);
  const commit = stack.commits.find((candidate) => candidate.hash === hash);
  if (commit) return commit;
  throw new GcrError(`'${typed}' is not a pending commit of this branch`, {
    why: `These are:\n${listCommits(stack.commits)}`,
  });
}

/** The named pending commit, or else the only one. `command` is what to suggest when there are several. */
export async function pickOne(
  project: Project,
  stack: Stack,
  typed: string | undefined,
  command: string,
): Promise<Commit> {
  if (typed !== undefined) return pickPending(project, stack, typed);
  const [only, another] = stack.commits;
  if (!only) throw noPendingChange(stack);
  if (!another) return only;
  throw new GcrError('several changes are pending, so name the one that you mean', {
    why: listCommits(stack.commits),
    next: `Run 'gcr ${command} REV', with HEAD for the top one.`,
  });
}
