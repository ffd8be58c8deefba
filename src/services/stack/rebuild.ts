import { withCommitWriter } from '../../git/commit-writer.ts';
import { pathsBetween } from '../../git/diffs.ts';
import type { Git } from '../../git/git.ts';
import { type Merged, mergeIntoEach, mergeTrees } from '../../git/trees.ts';
import { type Commit, describeCommit, isMerge } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { listed } from '../../model/words.ts';
import type { Environment } from '../../system/runtime.ts';
import type { Project } from '../project/project.ts';

export interface CommitEdit {
  message?: string;
  /** The commit's new content, as if its parent had not changed. */
  tree?: string;
  /** Its new content on its new parent, taken as it is. */
  finalTree?: string;
  authorEmail?: string;
  /** Added to the environment of the new commit: committer address or date. */
  env?: Environment;
  /** It leaves the stack, with its edits. */
  drop?: boolean;
}

export type ConflictHandler = (commit: Commit, merged: Merged, ownTree: string) => Promise<string>;

export const RESOLVE_BY_HAND =
  "Stage them and run 'git commit --fixup REV'. In 'gcr rebase-work', move its line to just after REV's, make it a 'fixup', and resolve the conflict.";

const refuseConflict: ConflictHandler = (commit, { conflicts }) => {
  throw new GcrError(`the edits conflict with ${describeCommit(commit)}, so nothing was changed`, {
    why: listed(conflicts),
    next: RESOLVE_BY_HAND,
  });
};

interface Replacement {
  old: Commit;
  fresh: Commit;
}

/** Works out each commit's tree on its new parents. Commits must be asked for parents first. */
class Restacker {
  /** Trees that one merge of many commits has given ahead of their turn. */
  private readonly ahead = new Map<string, string>();
  private canLookAhead = true;

  constructor(
    private readonly git: Git,
    private readonly commits: Commit[],
    private readonly edits: Map<string, CommitEdit>,
    private readonly onConflict: ConflictHandler,
  ) {}

  /** The straight run of commits above `base` that only have to follow it, up to one that renames an `edited` file. */
  private runAbove(base: Commit, edited: string[]): string[] {
    const run = [base.hash];
    for (const commit of this.commits.slice(this.commits.indexOf(base) + 1)) {
      const { tree, finalTree, drop } = this.edits.get(commit.hash) ?? {};
      if (tree || finalTree || drop || isMerge(commit) || commit.parents[0] !== run.at(-1)) break;
      if (commit.files.some(({ path, status }) => status !== 'modified' && edited.includes(path))) break;
      run.push(commit.hash);
    }
    return run.slice(1);
  }

  private async lookAhead({ old, fresh }: Replacement): Promise<void> {
    if (!this.canLookAhead || this.runAbove(old, []).length === 0) return;
    const run = this.runAbove(old, await pathsBetween(this.git, old.tree, fresh.tree));
    if (run.length === 0) return;
    const trees = await mergeIntoEach(this.git, old.hash, fresh.tree, run);
    for (const [at, tree] of trees.entries()) this.ahead.set(run[at] ?? '', tree);
    // Or each of many conflicts would merge all the rest again.
    this.canLookAhead = trees.length > 0;
  }

  async treeOf(commit: Commit, parents: Replacement[]): Promise<string> {
    const changed = parents.filter(({ old, fresh }) => old.tree !== fresh.tree);
    if (changed[0] && !this.ahead.has(commit.hash)) await this.lookAhead(changed[0]);
    const known = this.ahead.get(commit.hash);
    if (known) return known;
    let tree = this.edits.get(commit.hash)?.tree ?? commit.tree;
    for (const { old, fresh } of changed) {
      const merged = await mergeTrees(this.git, old.tree, fresh.tree, tree);
      tree = merged.conflicts.length > 0 ? await this.onConflict(commit, merged, tree) : merged.tree;
    }
    return tree;
  }
}

/**
 * Builds the commits anew with their edits, restacking those above, in the object store alone. Returns for each commit
 * the one in its place, which for a dropped one is its parent. Commits below the first edit keep their hashes.
 */
export function rebuildCommits(
  { git, config }: Project,
  commits: Commit[],
  edits: Map<string, CommitEdit>,
  onConflict: ConflictHandler = refuseConflict,
): Promise<Commit[]> {
  const restacker = new Restacker(git, commits, edits, onConflict);
  const replaced = new Map<string, Replacement>();
  return withCommitWriter(git, async (write) => {
    const remake = async (old: Commit): Promise<Commit> => {
      const edit = edits.get(old.hash);
      const below = old.parents.flatMap((parent) => replaced.get(parent) ?? []);
      if (!edit && below.every(({ old: was, fresh: now }) => was === now)) return old;
      if (edit?.drop && below[0]) return below[0].fresh;
      const fresh = {
        ...old,
        tree: edit?.finalTree ?? (await restacker.treeOf(old, below)),
        parents: old.parents.map((parent) => replaced.get(parent)?.fresh.hash ?? parent),
        message: edit?.message ?? old.message,
        author: { ...old.author, email: edit?.authorEmail ?? old.author.email },
      };
      return { ...fresh, hash: await write({ ...fresh, sign: config.flag('commit.gpgsign'), env: edit?.env }) };
    };
    for (const old of commits) replaced.set(old.hash, { old, fresh: await remake(old) });
    return [...replaced.values()].map(({ fresh }) => fresh);
  });
}
