import { isAncestor } from '../../git/refs.ts';
import { describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { allChangeIds, changeIdOf } from '../../model/message.ts';
import type { Project } from '../../services/project/project.ts';
import { wasMailed } from '../../services/server/mailed.ts';
import { agrees, countLines } from '../../services/stack/edits.ts';
import { readStack, type Stack } from '../../services/stack/stack.ts';
import { undoLast } from '../../services/stack/undoing.ts';

/** The list is the user's own word on each pending commit, so what left the branch is told and not refused. */
async function mentionDropped(project: Project, before: Stack): Promise<void> {
  const { git, context } = project;
  const { commits } = await readStack(project, before.upstream);
  const missing = await countLines(
    git,
    before.commits.flatMap(({ files }) => files),
    commits.flatMap(({ files }) => files),
  );
  // A squash keeps every Change-Id, and `mail` says which of them is to stay.
  const ids = new Set(commits.flatMap(({ message }) => allChangeIds(message)));
  for (const commit of before.commits) {
    const id = changeIdOf(commit.message);
    if (id ? ids.has(id) : commits.some(({ message }) => message === commit.message)) continue;
    const name = describeCommit(commit);
    if ([...(await countLines(git, commit.files))].some((entry) => agrees(missing, entry)))
      context.dialog.say(`Dropped ${name}; 'gcr undo' brings it back.`);
    else if (id && wasMailed(project, id))
      context.dialog.say(
        `The edits of ${name} are now in another commit. Its change stays on the server until it is abandoned.`,
      );
  }
}

/** Ends a rebase that went through. Call it under the lock, with its journal entry closed. */
export async function checkRebase(project: Project, before: Stack): Promise<void> {
  if (await isAncestor(project.git, before.branchpoint, 'HEAD')) return mentionDropped(project, before);
  await undoLast(project);
  throw new GcrError('the rebase changed a commit that is already upstream, so everything is back as it was', {
    next: "If that result is what you meant, 'gcr redo' keeps it.",
  });
}
