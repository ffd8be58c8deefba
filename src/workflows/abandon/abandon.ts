import { setAbandoned } from '../../gerrit/actions.ts';
import type { Change } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import type { Context } from '../../services/project/context.ts';
import { openProject } from '../../services/project/project.ts';
import { findTarget } from '../../services/review/target.ts';
import { connectGerrit } from '../../services/server/connection.ts';

/** `gcr abandon` and `gcr restore`. The local branch is left as it is. */
export async function abandonOrRestore(
  context: Context,
  command: 'abandon' | 'restore',
  typed: string | undefined,
  message: string | undefined,
): Promise<Change> {
  const project = await openProject(context);
  const { change } = await findTarget(project, typed, command);
  if (change.status !== (command === 'abandon' ? 'open' : 'abandoned')) {
    const next = {
      open: [],
      merged: ["Run 'gcr sync' to drop it from this branch."],
      abandoned: [`Run 'gcr restore ${change.number}' to reopen it.`],
    };
    throw new GcrError(`cannot ${command} change ${change.number}: it is ${change.status}`, {
      why: change.url,
      next: next[change.status],
    });
  }
  await setAbandoned(await connectGerrit(project).rest(), change, command === 'abandon', message);
  return change;
}
