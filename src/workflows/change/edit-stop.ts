// `gcr change` while an interactive rebase waits at `edit` or `break`.
import { readCommit } from '../../git/commits.ts';
import type { EditStop } from '../../git/rebase.ts';
import { readSinceRebaseStep } from '../../git/reflog.ts';
import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { Project } from '../../services/project/project.ts';
import { pickPending, type Stack } from '../../services/stack/stack.ts';

/** Where `git reset HEAD^`, which begins a split, has taken HEAD during this stop: the change below. */
async function splitBase({ git }: Project, { head }: Stack, stop: EditStop): Promise<string | undefined> {
  if (stop.commit && (await readCommit(git, stop.commit)).parents.includes(head)) return head;
  const { since, stoppedAt } = await readSinceRebaseStep(git);
  const hasMoved = (at: number): boolean => since[at]?.hash !== (since[at + 1]?.hash ?? stoppedAt);
  const reset = since.find(({ message }, at) => message.startsWith('reset: ') && hasMoved(at));
  return reset?.hash === stoppedAt ? undefined : reset?.hash;
}

/** The commit to amend; undefined for a new one. */
export async function commitAtStop(
  project: Project,
  stack: Stack,
  stop: EditStop,
  { into, message }: { into?: string; message?: string },
): Promise<Commit | undefined> {
  if (into !== undefined) {
    const named = await pickPending(project, stack, into);
    if (named.hash === stack.head) return named;
    throw new GcrError('during a rebase, only the top commit can be amended', {
      next: `Run 'git commit --fixup ${into}', or end the rebase first with 'git rebase --continue'.`,
    });
  }
  const below = await splitBase(project, stack, stop);
  if (below === stack.head) return undefined;
  if (below && message !== undefined) {
    throw new GcrError('a commit is being split, so say where the edits go', {
      next: [
        "Run 'gcr change --new -m MESSAGE' to make the next part.",
        "Run 'gcr change --into HEAD -m MESSAGE' to amend the last one.",
      ],
    });
  }
  return stack.commits.at(-1);
}
