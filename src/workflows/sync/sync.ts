import type { Context } from '../../services/project/context.ts';
import { exclusively } from '../../services/project/lock.ts';
import { type SyncOutcome, syncProject } from '../../services/syncing/syncing.ts';

export function sync(context: Context): Promise<SyncOutcome> {
  return exclusively(context, syncProject);
}
