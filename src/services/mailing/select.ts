import type { Commit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import type { Project } from '../project/project.ts';
import { pickOne, readStack, type Stack } from '../stack/stack.ts';
import { describeFoldable, findFoldable, foldIntoMailed } from './fold.ts';
import { refuseUnfinishedCommits, refuseWrongUpstream } from './guards.ts';

export interface MailSelection {
  project: Project;
  stack: Stack;
  /** The named commit and all below it, oldest first. */
  commits: Commit[];
}

/** After a review, a second commit is more often a slip for an amend than a second change. */
async function offerFold(project: Project, stack: Stack, fold: boolean): Promise<MailSelection | undefined> {
  const { dialog, dryRun } = project.context;
  const foldable = findFoldable(project, stack);
  if (!foldable) return undefined;
  if (!fold && !dialog.canAsk) {
    throw new GcrError('a commit was made on top of a mailed change, instead of amending it', {
      why: `Mailing them all would mean:\n${describeFoldable(foldable)}`,
      next: [
        "Run 'gcr mail --fold' to fold it into the mailed change.",
        "Run 'gcr mail HEAD' to mail it as a change of its own.",
      ],
    });
  }
  if (!fold) dialog.say(`Mailing them all would mean:\n${describeFoldable(foldable)}`);
  const choices = [
    { name: 'fold the new commits into the mailed change', value: true },
    { name: 'mail them as changes of their own', value: false },
  ];
  // A subject with a package prefix was written for a change of its own; "address comments" was not.
  if (foldable.extra.every(({ message }) => /^\S+: /.test(message))) choices.reverse();
  if (!fold && !(await dialog.select('Which do you mean?', choices))) return { project, stack, commits: stack.commits };
  refuseUnfinishedCommits(
    stack,
    foldable.extra.filter(({ message }) => /do not mail/i.test(message)),
  );
  if (dryRun) {
    project.context.trace('fold the later commits into the mailed change');
    return { project, stack, commits: stack.commits.slice(0, -foldable.extra.length) };
  }
  const folded = await foldIntoMailed(project, stack, foldable.below);
  const after = await readStack(folded);
  return { project: folded, stack: after, commits: after.commits };
}

export async function selectToMail(
  project: Project,
  revision: string | undefined,
  fold: boolean,
): Promise<MailSelection> {
  const stack = await readStack(project);
  await refuseWrongUpstream(project, stack, stack.commits);
  if (revision === undefined || fold) {
    const offered = await offerFold(project, stack, fold);
    if (offered) return offered;
    // The cause is more use than "several changes are pending".
    if (revision === undefined)
      refuseUnfinishedCommits(
        stack,
        stack.commits.filter(({ parents }) => parents.length > 1),
      );
  }
  const top = await pickOne(project, stack, revision, 'mail');
  return { project, stack, commits: stack.commits.slice(0, stack.commits.indexOf(top) + 1) };
}
