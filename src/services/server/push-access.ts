import { isForge } from '../../config/remotes.ts';
import { notGerritRemote } from '../../gerrit/address.ts';
import { parseAgreementRefusal, readAgreements, signingPage } from '../../gerrit/agreements.ts';
import { Deadline } from '../../gerrit/deadline.ts';
import { NotGerritError } from '../../gerrit/errors.ts';
import { type Handshake, shakeHandsByHttp, shakeHandsBySsh } from '../../gerrit/handshake.ts';
import type { HttpServer } from '../../gerrit/http-server.ts';
import { SshServer } from '../../gerrit/ssh-server.ts';
import { ignoreFailure, reasonOf } from '../../model/errors.ts';
import type { PushAccess } from '../../model/push-access.ts';
import { isHttp, parseRemoteUrl } from '../../model/remote-url.ts';
import { type Project, requireRemote } from '../project/project.ts';
import { AccessCache } from './access-cache.ts';
import { openGerrit, sessionAt } from './connection.ts';

export type { PushAccess };

const PROBE_DEADLINE_MS = 10_000;
export const MAY_PUSH = 'push';

function shakeHands(project: Project, server: HttpServer | SshServer, deadline: Deadline): Promise<Handshake> {
  if (server instanceof SshServer) return shakeHandsBySsh(server.ssh, deadline);
  const remote = requireRemote(project);
  const url = parseRemoteUrl(remote.pushUrl);
  if (!isHttp(url) || isForge(url)) throw notGerritRemote(remote);
  return shakeHandsByHttp(sessionAt(project, remote.pushUrl), remote.pushUrl, server.webUrl, deadline);
}

async function judge(server: HttpServer | SshServer, handshake: Handshake, deadline: Deadline): Promise<PushAccess> {
  const unsigned = handshake.accepted ? undefined : parseAgreementRefusal(handshake.reason);
  if (unsigned) {
    const reading =
      server instanceof SshServer
        ? server.extra(deadline, readAgreements)
        : server.rest(deadline).then((rest) => readAgreements(rest, deadline));
    const agreements = (await reading.catch(ignoreFailure)) ?? [];
    const signUrl = signingPage(server.webUrl, unsigned.url);
    return { state: 'unsigned', account: unsigned.account ?? 'Your account', agreements, signUrl };
  }
  if (handshake.accepted && handshake.byJGit) return { state: 'passed' };
  // Any git server could have said this much.
  await server
    .self(deadline)
    .catch((error) => (error instanceof NotGerritError ? Promise.reject(error) : ignoreFailure(error)));
  return handshake.accepted ? { state: 'passed' } : { state: 'refused', reason: handshake.reason };
}

/** Asks the server afresh, and throws what keeps it from answering. */
export async function askPushAccess(project: Project, deadline: Deadline): Promise<PushAccess> {
  const server = openGerrit(project);
  const access = await judge(server, await shakeHands(project, server, deadline), deadline);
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
