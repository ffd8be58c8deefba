import { setAbandoned } from '../../gerrit/actions.ts';
import type { Change } from '../../model/change.ts';
import type { Project } from '../../services/project/project.ts';
import { changeWithStatus } from '../../services/review/with-status.ts';
import { connectGerrit } from '../../services/server/connection.ts';

export async function abandon(project: Project, typed?: string, message?: string): Promise<Change> {
  const change = await changeWithStatus(project, typed, 'open', 'abandon');
  await setAbandoned(await connectGerrit(project).rest(), change, true, message);
  return change;
}
