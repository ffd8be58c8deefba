import { Deadline } from '../../gerrit/deadline.ts';
import { readPushAccess } from '../../gerrit/push-access.ts';
import { reasonOf } from '../../model/errors.ts';
import type { PushAccess } from '../../model/push-access.ts';
import type { Project } from '../project/project.ts';
import { AccessCache } from './access-cache.ts';
import { openGerrit, resolveRemote } from './connection.ts';
import { sessionsOf } from './sessions.ts';

const PROBE_DEADLINE_MS = 10_000;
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

/** Whether Gerrit would take a push from this user. It is always asked, and nothing is sent to it. */
export async function probePushAccess(project: Project, deadlineMs = PROBE_DEADLINE_MS): Promise<PushAccess> {
  try {
    return await askPushAccess(project, new Deadline({ deadlineMs }));
  } catch (error) {
    return { state: 'unknown', reason: reasonOf(error) };
  }
}
