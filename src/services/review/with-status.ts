import type { Change } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import type { Project } from '../project/project.ts';
import { findTarget } from './target.ts';

/** The change that `command` is to act on, which must have this status. */
export async function changeWithStatus(
  project: Project,
  typed: string | undefined,
  status: Change['status'],
  command: string,
): Promise<Change> {
  const { change } = await findTarget(project, typed, command);
  if (change.status === status) return change;
  const next = {
    open: [],
    merged: "Run 'gcr sync' to drop it from this branch.",
    abandoned: `Run 'gcr restore ${change.number}' to reopen it.`,
  }[change.status];
  throw new GcrError(`cannot ${command} change ${change.number}: it is ${change.status}`, { why: change.url, next });
}
