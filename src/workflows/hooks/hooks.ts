import { GcrError } from '../../model/errors.ts';
import {
  type HookStatus,
  hookStatuses,
  hooksAreShared,
  installHooks,
  needsWriting,
} from '../../services/hooks/hooks.ts';
import type { Context } from '../../services/project/context.ts';
import { openProject } from '../../services/project/project.ts';

/** Installs the hooks, and returns what was there before. */
export async function hooks(context: Context, evenIfShared: boolean): Promise<HookStatus[]> {
  const project = await openProject(context);
  const statuses = hookStatuses(project);
  if (statuses.some(needsWriting) && hooksAreShared(project) && !evenIfShared) {
    const why = `${project.hooksDir} lies outside the git folder, so it may serve other repositories or be tracked.`;
    if (context.dialog.canAsk) context.dialog.say(why);
    if (!(await context.dialog.confirm('Install the hooks there?', false))) {
      const next = "Run 'gcr hooks --shared' to install them there. 'gcr change' needs none.";
      throw new GcrError('no hook was installed', { why, next });
    }
  }
  installHooks(project);
  return statuses;
}
