// Finds the change that a backport or a reland is made from.
import { findCommit, readCommit } from '../../git/commits.ts';
import type { Change } from '../../model/change.ts';
import { parseChangeRef } from '../../model/change-ref.ts';
import { describeCommit } from '../../model/commit.ts';
import { GcrError } from '../../model/errors.ts';
import { changeIdOf, isChangeId } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { findTarget } from '../review/target.ts';
import { connectGerrit } from '../server/connection.ts';
import { mailedTag } from '../server/mailed.ts';
import { readStack } from '../stack/stack.ts';

/** For a commit that is no longer pending. Backports share its Change-Id, so the hash decides where it can. */
async function changeOfCommit(project: Project, hash: string, branch: string): Promise<Change> {
  const commit = await readCommit(project.git, hash);
  const id = changeIdOf(commit.message);
  const changes = id ? await connectGerrit(project).findChanges([id]) : [];
  const change =
    changes.find(({ patchSets }) => patchSets.some((patchSet) => patchSet.commit === hash)) ??
    changes.find((each) => each.branch === branch);
  if (change) return change;
  throw new GcrError(`the server has no change for ${describeCommit(commit)}`, {
    next: "Name the change by its number, or copy the commit with 'git cherry-pick'.",
  });
}

/** `typed` is a number, URL, Change-Id or revision. Without it, it is this branch's change, pending or merged. */
export async function findSource(project: Project, typed: string | undefined, command: string): Promise<Change> {
  const { commits, upstream } = await readStack(project);
  const lastMailed = commits.length === 0 ? project.refs.get(mailedTag(project.head.branch ?? '')) : undefined;
  const isRevision = typed !== undefined && !isChangeId(typed) && !(parseChangeRef(typed) && !/^\d{7,}$/.test(typed));
  const hash = isRevision ? await findCommit(project.git, typed) : typed === undefined && lastMailed;
  if (hash && !commits.some((commit) => commit.hash === hash)) return changeOfCommit(project, hash, upstream.branch);
  if (typed === undefined && commits.length === 0)
    throw new GcrError('this branch has no change', { next: `Run 'gcr ${command} NUMBER' with the change's number.` });
  const { change } = await findTarget(project, typed, command);
  if (change.project === connectGerrit(project).project) return change;
  throw new GcrError(`change ${change.number} belongs to the project ${change.project}`, {
    next: 'Run the command in a clone of that project.',
  });
}
