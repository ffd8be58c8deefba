// A rebase leaves merge commits out. This finds what they hold that would be lost with them.
import { mergeBase } from '../../git/history.ts';
import { isAncestor } from '../../git/refs.ts';
import { createCommit, mergeTrees, scaffoldCommit } from '../../git/trees.ts';
import { type Commit, describeCommit, isMerge, shortHash } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf, newChangeId, withChangeId } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { isBranchMerge, type Stack } from '../stack/stack.ts';
import type { Upstream } from '../stack/upstream.ts';

export interface Flattened {
  /** The stack's commits without merges. Edits made in a merge are in the change below it, or in a commit of its own. */
  commits: Commit[];
  /** Merges whose own edits were kept. */
  withEdits: Commit[];
  /** Merges that went by the user's word. */
  dropped: Commit[];
}

function refusal(merge: Commit, cause: string, loss: string): GcrError {
  return new GcrError(`a sync would flatten the merge ${describeCommit(merge)}`, {
    why: cause,
    next: `Run 'gcr sync --flatten' to replay your commits without it; ${loss}.`,
  });
}

/** The tree that git makes of the merge by itself, unless that conflicts. */
async function plainMerge({ git }: Project, { parents }: Commit): Promise<string | undefined> {
  const [ours = '', theirs = '', third] = parents;
  const base = third ? undefined : await mergeBase(git, ours, theirs);
  const merged = base ? await mergeTrees(git, base, ours, theirs) : undefined;
  return merged?.conflicts.length === 0 ? merged.tree : undefined;
}

/** The upstream commit that the merge brought in, if it is one such as `git pull` makes. */
async function pulledBy({ git }: Project, { parents }: Commit, upstream: Upstream): Promise<string | undefined> {
  if (parents.length > 2) return undefined;
  for (const parent of parents) if (await isAncestor(git, parent, upstream.commit)) return parent;
  return undefined;
}

async function remade({ git }: Project, commit: Commit, fields: Partial<Commit>): Promise<Commit> {
  const fresh = { ...commit, ...fields };
  return { ...fresh, hash: await createCommit(git, fresh) };
}

async function flattenOne(
  project: Project,
  flat: Flattened,
  merge: Commit,
  pulled: string | undefined,
  force: boolean,
): Promise<void> {
  if (!pulled && !force) {
    throw refusal(
      merge,
      "It merges a branch other than the upstream, which 'git pull' does not do.",
      'what it took from a server branch is left out',
    );
  }
  const plain = await plainMerge(project, merge);
  const [only, another] = flat.commits;
  if (!pulled) flat.dropped.push(merge);
  if (plain === merge.tree) return;
  if (pulled && only && !another) {
    flat.commits = [await remade(project, only, { tree: merge.tree, parents: [pulled] })];
  } else if (plain) {
    const id = changeIdOf(merge.message) ?? newChangeId();
    const message = withChangeId(`edits made in the merge ${shortHash(merge.hash)}\n`, id);
    flat.commits.push(await remade(project, merge, { parents: [await scaffoldCommit(project.git, plain)], message }));
  } else if (force) return void flat.dropped.push(merge);
  else {
    const loss = `you then resolve them again, and 'git show ${shortHash(merge.hash)}' shows what you did before`;
    throw refusal(
      merge,
      'It holds your resolution of conflicts, and gcr cannot tell to which change each edit belongs.',
      loss,
    );
  }
  flat.withEdits.push(merge);
}

/** A merge of two server branches is a change like any other, and stays in the list. */
export async function flattenMerges(
  project: Project,
  stack: Stack,
  upstream: Upstream,
  force: boolean,
): Promise<Flattened> {
  const flat: Flattened = { commits: [], withEdits: [], dropped: [] };
  for (const commit of stack.commits) {
    if (!isMerge(commit) || isBranchMerge(commit, stack)) flat.commits.push(commit);
    else await flattenOne(project, flat, commit, await pulledBy(project, commit, upstream), force);
  }
  return flat;
}
