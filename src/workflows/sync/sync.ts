import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import type { SyncOptions } from '../../services/syncing/plan.ts';
import { type SyncOutcome, syncProject } from '../../services/syncing/syncing.ts';

export function sync(context: Context, options: SyncOptions): Promise<SyncOutcome> {
  return exclusively(context, (project) => syncProject(project, options));
}
