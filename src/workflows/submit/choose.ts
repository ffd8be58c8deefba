// Which commits are to be submitted.
import { findCommit } from '../../git/commits.ts';
import { SavedMessage } from '../../journal/drafts.ts';
import { type Commit, describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { editText } from '../../services/message/editing.ts';
import type { Project } from '../../services/project/project.ts';
import { noPendingChange, pickOne, pickPending, type Stack } from '../../services/stack/stack.ts';

async function chooseInEditor(project: Project, stack: Stack): Promise<string[]> {
  if (stack.commits.length === 0) throw noPendingChange(stack);
  const draft = new SavedMessage(project, 'submit');
  const request = {
    text: stack.commits.map(describeCommit).join('\n'),
    help: ['These are submitted from top to bottom. Reorder or delete lines as you like.'],
    instead: "Name the commits instead: 'gcr submit REV...'.",
  };
  draft.discard();
  const text = await editText(project, draft, request).finally(() => draft.discard());
  return text.split('\n').flatMap((line) => /^\s*(\w+)/.exec(line)?.[1] ?? []);
}

/** In the order of submitting. Empty only if the user emptied the list in the editor. */
export async function chooseCommits(
  project: Project,
  stack: Stack,
  revisions: string[],
  interactive = false,
): Promise<Commit[]> {
  if (!interactive && revisions.length === 0) return [await pickOne(project, stack, undefined, 'submit')];
  const named = interactive ? await chooseInEditor(project, stack) : revisions;
  for (const typed of named.filter((word) => /^\d+$/.test(word))) {
    if (await findCommit(project.git, typed)) continue;
    throw new GcrError(`submit takes commits of this branch, and ${typed} is none`, {
      next: `If it is a change's number, run 'gcr status ${typed}', which names the way to submit it.`,
    });
  }
  return Promise.all(named.map((revision) => pickPending(project, stack, revision)));
}
