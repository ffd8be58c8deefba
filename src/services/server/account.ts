import { type AccountStatus, readAccountStatus } from '../../gerrit/account-status.ts';
import { Deadline } from '../../gerrit/deadline.ts';
import type { Identity } from '../../model/commit.ts';
import type { Project, Workspace } from '../project/project.ts';
import { openGerrit } from './connection.ts';
import { askPushAccess } from './push-access.ts';

const DEADLINE_MS = 8000;

/** Who git will commit as, leaving out what it would only guess from the machine. */
export function configuredIdentity({ config, context: { env } }: Workspace): Partial<Identity> {
  return {
    name: env.GIT_COMMITTER_NAME || config.get('committer.name') || config.get('user.name'),
    email: env.GIT_COMMITTER_EMAIL || config.get('committer.email') || config.get('user.email') || env.EMAIL,
  };
}

/** Asks everything at once. Throws when the remote cannot be a Gerrit. */
export async function askAccountStatus(project: Project): Promise<AccountStatus> {
  const server = await openGerrit(project);
  const deadline = new Deadline({ deadlineMs: DEADLINE_MS });
  return readAccountStatus(server, configuredIdentity(project).email, askPushAccess(project, deadline), deadline);
}
