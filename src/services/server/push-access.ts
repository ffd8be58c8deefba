import type { Deadline } from '../../gerrit/deadline.ts';
import { readPushAccess } from '../../gerrit/push-access.ts';
import type { PushAccess } from '../../model/push-access.ts';
import type { Project } from '../project/project.ts';
import { AccessCache } from './access-cache.ts';
import { openGerrit, resolveRemote } from './connection.ts';
import { sessionsOf } from './sessions.ts';

export const MAY_PUSH = 'push';

/** Asks the server afresh, and throws what keeps it from answering. */
export async function askPushAccess(project: Project, deadline: Deadline): Promise<PushAccess> {
  const access = await readPushAccess(
    await openGerrit(project),
    await resolveRemote(project),
    sessionsOf(project),
    deadline,
  );
  new AccessCache(project).record(MAY_PUSH, access.state === 'passed');
  return access;
}
