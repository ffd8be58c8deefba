import type { Change } from '../../model/change.ts';
import { parseChangeRef } from '../../model/change-ref.ts';
import { GcrError } from '../../model/errors.ts';
import { isChangeId } from '../../model/message.ts';
import type { Project } from '../project/project.ts';
import { otherStartingBranch } from '../server/starting-branch.ts';
import { findUpstream } from '../stack/upstream.ts';
import { findTarget, requireMeantChange } from './target.ts';

/** A backport has the Change-Id of its original, which is not the change that the user means. */
async function requireOwnBranch(
  project: Project,
  typed: string | undefined,
  change: Change,
  command: string,
): Promise<Change> {
  const upstream = findUpstream(project);
  if (!upstream || (typed !== undefined && (parseChangeRef(typed) || isChangeId(typed)))) return change;
  const { branch } = (await otherStartingBranch(project, upstream)) ?? (upstream.assumed ? change : upstream);
  if (branch === change.branch) return change;
  throw new GcrError(
    `change ${change.number} is for branch ${change.branch}, but this work seems to be for ${branch}`,
    {
      why: change.url,
      next: `If you mean that change, run 'gcr ${command} ${change.number}'.`,
    },
  );
}

/** The change that `command` is to act on, which must have this status. */
export async function changeWithStatus(
  project: Project,
  typed: string | undefined,
  status: Change['status'],
  command: string,
): Promise<Change> {
  const target = await findTarget(project, typed, command);
  const { change } = target;
  if (typed === undefined && status === 'open')
    await requireMeantChange(project, target, `${command} ${change.number}`);
  if (change.status === status) return requireOwnBranch(project, typed, change, command);
  const next = {
    open: [],
    merged: "Run 'gcr sync' to drop it from this branch.",
    abandoned: `Run 'gcr restore ${change.number}' to reopen it.`,
  }[change.status];
  throw new GcrError(`cannot ${command} change ${change.number}: it is ${change.status}`, { why: change.url, next });
}
