// Chooses between HTTP and SSH.
import type { Remote } from '../config/remotes.ts';
import type { Settings } from '../config/settings.ts';
import { GcrError, orError } from '../model/errors.ts';
import type { GitConfig } from '../model/git-config.ts';
import type { Transport } from '../net/transport.ts';
import type { Runtime } from '../system/runtime.ts';
import { addressOf, type Trust, trustFromSsh } from './address.ts';
import { HttpServer } from './http-server.ts';
import { RestClient } from './rest.ts';
import { hasJsonGuard } from './rest-reply.ts';
import { Session } from './session.ts';
import { Ssh } from './ssh.ts';
import { SshServer } from './ssh-server.ts';

export type Gerrit = HttpServer | SshServer;

export interface Sessions {
  /** Requests that carry what git would send to `url`, which must be an address that the user chose. */
  at(url: string): Session;
  /** Requests that go git's way to `url`, and carry no credentials. */
  transport(url: string): Transport;
}

const PROBE_DEADLINE_MS = 2000;

/** Asks nothing yet. Throws when the remote cannot be a Gerrit. */
export function gerritBehind(
  runtime: Runtime,
  { config, settings }: { config: GitConfig; settings: Settings },
  remote: Remote,
  sessions: Sessions,
): Gerrit {
  const sessionFor = (webUrl: string, trust: Trust): Session => {
    if (trust === 'none') return new Session(sessions.transport(webUrl), undefined);
    return sessions.at(trust === 'remote' ? remote.serverUrl : webUrl);
  };
  const address = addressOf(remote, settings);
  if (address.via === 'http') {
    const { placements, trust } = address;
    return new HttpServer(runtime, sessionFor(placements[0].webUrl, trust), placements);
  }
  const { url, web } = address;
  const restAt = (webUrl: string): RestClient =>
    new RestClient(runtime, sessionFor(webUrl, web?.trust ?? trustFromSsh(remote, webUrl)), webUrl);
  return new SshServer(runtime, new Ssh(runtime, config, url), web?.webUrl, restAt);
}

/** The address of Gerrit's pages, with a final slash, as far as it can be told without asking. */
export function likelyWebUrl(server: Gerrit): string {
  return server instanceof SshServer ? (server.webUrl ?? `https://${server.ssh.url.host}/`) : server.webUrl;
}

/** Where an HTTP password is tried, and the URL that git files it under. */
export interface SignInUrls {
  webUrl: string;
  gitUrl: string;
}

export async function findSignInUrls(server: Gerrit): Promise<SignInUrls> {
  // Finding a sub-path may itself need the password that is missing; the likeliest place then stands in.
  const rest = await orError(server.rest());
  if (rest instanceof GcrError && server instanceof SshServer) throw rest;
  const { session, webUrl } = rest instanceof GcrError ? (server as HttpServer) : rest;
  if (!session.gitUrl) throw session.notSignedIn(webUrl);
  return { webUrl, gitUrl: session.gitUrl };
}

/** Whether a Gerrit answers a quick anonymous look over HTTP. Any doubt is a no. */
export async function probe(server: Gerrit, transport: Transport): Promise<boolean> {
  if (server instanceof SshServer) return false;
  const looks = server.placements.map(async ({ webUrl }) => {
    const url = `${webUrl}config/server/version`;
    const reply = await transport({ method: 'GET', url, deadlineMs: PROBE_DEADLINE_MS });
    const { 'www-authenticate': challenge = '', 'x-gerrit-trace': trace } = reply.headers;
    return hasJsonGuard(reply) || challenge.includes('Gerrit') || trace !== undefined;
  });
  return (await Promise.allSettled(looks)).some((look) => look.status === 'fulfilled' && look.value);
}
