import { findEditor } from '../../git/editor.ts';
import { refuseOverwritingFiles } from '../../git/in-the-way.ts';
import { rebaseInteractively } from '../../git/rebase.ts';
import { operationInProgress } from '../../git/repository.ts';
import { isDirty, readStatus } from '../../git/status.ts';
import { closeEntry, openEntry } from '../../journal/journal.ts';
import { describeCommit, isMerge } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { ensureHooks } from '../../services/hooks/hooks.ts';
import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { followingBranches } from '../../services/stack/followers.ts';
import { noPendingChange, readStack } from '../../services/stack/stack.ts';
import { checkRebase } from './outcome.ts';

/** `git rebase -i` over the pending commits, without moving them onto newer upstream work. */
export async function rebaseWork(context: Context): Promise<void> {
  const { project, stack } = await exclusively(context, async (project) => {
    const [stack, status] = await Promise.all([
      readStack(project),
      readStatus(project.git),
      ensureHooks(project, { mayAsk: false }),
    ]);
    if (stack.commits.length === 0) throw noPendingChange(stack);
    const merge = stack.commits.find(isMerge);
    if (merge) {
      throw new GcrError(`${describeCommit(merge)} is a merge, which the rebase would drop with any edits made in it`, {
        next: "Run 'gcr sync' first, which takes the merge out and keeps those.",
      });
    }
    if (isDirty(status)) {
      throw new GcrError('there are uncommitted edits', {
        next: "Commit them with 'gcr change -a' or run 'git stash'.",
      });
    }
    await refuseOverwritingFiles(project, stack.head, [stack.branchpoint, ...stack.commits.map(({ hash }) => hash)]);
    const scripted = context.env.GIT_SEQUENCE_EDITOR ?? project.config.get('sequence.editor');
    if (!context.dryRun && !scripted && !(await findEditor(project, context.dialog.hasTerminal))) {
      throw new GcrError('there is no terminal to open an editor in', { next: 'Set GIT_SEQUENCE_EDITOR to a script.' });
    }
    openEntry(project, {
      kind: 'rebase',
      command: 'rebase-work',
      start: stack.branchpoint,
      refs: await followingBranches(project, stack.commits),
    });
    return { project, stack };
  });
  // The lock is let go first: the rebase may run gcr, and while it lasts every other gcr that writes refuses anyway.
  const ok = await rebaseInteractively(project.git, stack.branchpoint);
  const { head } = await closeEntry(project);
  if (ok && head.commit !== stack.head && !operationInProgress(project))
    await exclusively(context, (now) => checkRebase(now, stack));
  if (ok) return;
  const stopped = operationInProgress(project) === 'rebase';
  throw new GcrError(stopped ? 'the rebase stopped' : 'the rebase did not start', {
    next: stopped ? "Finish it with 'git rebase --continue', or give it up with 'git rebase --abort'." : [],
  });
}
