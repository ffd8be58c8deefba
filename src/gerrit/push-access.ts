import { isForge, type Remote } from '../config/remotes.ts';
import { ignoreFailure } from '../model/errors.ts';
import type { PushAccess } from '../model/push-access.ts';
import { isHttp, parseRemoteUrl } from '../model/remote-url.ts';
import { notGerritRemote } from './address.ts';
import { parseAgreementRefusal, readAgreements, signingPage } from './agreements.ts';
import type { Gerrit, Sessions } from './connect.ts';
import type { Deadline } from './deadline.ts';
import { NotGerritError } from './errors.ts';
import { type Handshake, shakeHandsByHttp, shakeHandsBySsh } from './handshake.ts';
import { SshServer } from './ssh-server.ts';

async function judge(server: Gerrit, handshake: Handshake, deadline: Deadline): Promise<PushAccess> {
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

/** Whether Gerrit would take a push from this user. Nothing is sent to it. */
export async function readPushAccess(
  server: Gerrit,
  remote: Remote,
  sessions: Sessions,
  deadline: Deadline,
): Promise<PushAccess> {
  if (server instanceof SshServer) return judge(server, await shakeHandsBySsh(server.ssh, deadline), deadline);
  const { serverUrl } = remote;
  const url = parseRemoteUrl(serverUrl);
  if (!isHttp(url) || isForge(url)) throw notGerritRemote(remote);
  return judge(server, await shakeHandsByHttp(sessions.at(serverUrl), serverUrl, server.webUrl, deadline), deadline);
}
