// `gcr change` while an interactive rebase waits at `edit` or `break`.
import { readCommit } from '../../git/commits.ts';
import type { EditStop } from '../../git/rebase.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { Project } from '../../services/project/project.ts';
import { pickPending, type Stack } from '../../services/stack/stack.ts';

/** The commit to amend; undefined for a new one. */
export async function commitAtStop(
  project: Project,
  stack: Stack,
  stop: EditStop,
  into: string | undefined,
): Promise<Commit | undefined> {
  if (into !== undefined) {
    const named = await pickPending(project, stack, into);
    if (named.hash === stack.head) return named;
    throw new GcrError('during a rebase, only the top commit can be amended', {
      next: `Run 'git commit --fixup ${into}', or end the rebase first with 'git rebase --continue'.`,
    });
  }
  // After `git reset HEAD^`, which begins a split, HEAD is the change below.
  const isTakenApart = stop.commit && (await readCommit(project.git, stop.commit)).parents.includes(stack.head);
  return isTakenApart ? undefined : stack.commits.at(-1);
}
