import { isForge, type Remote } from '../../config/remotes.ts';
import { addressOf, type Trust, trustFromSsh } from '../../gerrit/address.ts';
import { HttpServer } from '../../gerrit/http-server.ts';
import { RestClient } from '../../gerrit/rest.ts';
import { hasJsonGuard } from '../../gerrit/rest-reply.ts';
import type { GerritServer } from '../../gerrit/server.ts';
import { type Keyring, Session } from '../../gerrit/session.ts';
import { Ssh } from '../../gerrit/ssh.ts';
import { SshServer } from '../../gerrit/ssh-server.ts';
import { fillCredential, hasCredentialHelper } from '../../git/credentials.ts';
import { GcrError } from '../../model/errors.ts';
import { isGoogleSource, isHttp, parseRemoteUrl } from '../../model/remote-url.ts';
import { storedCredentials } from '../../net/credentials.ts';
import { basicAuthorization } from '../../net/exchange.ts';
import { createTransport, type Transport } from '../../net/transport.ts';
import type { Context } from '../project/context.ts';
import { type Project, requireRemote } from '../project/project.ts';

export { NotGerritError, RestError, SignInError } from '../../gerrit/errors.ts';

const PROBE_DEADLINE_MS = 2000;

const remembered = new WeakMap<Context, Map<string, unknown>>();

function remember<T>({ context }: Project, key: string, make: () => T): T {
  const known = remembered.get(context) ?? new Map<string, unknown>();
  remembered.set(context, known);
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

/** git reads a relative path in its settings from the top of the work tree. */
function runtimeAtRoot({ context, root }: Project): Context {
  return { ...context, cwd: root };
}

export function transportFor(project: Project, url: string): Transport {
  const { remote, config } = project;
  return createTransport(
    runtimeAtRoot(project),
    config,
    remote?.pushUrl === url ? { name: remote.name, url } : undefined,
  );
}

function keyringFor(project: Project, url: string): Keyring {
  const { config, git } = project;
  const parsed = parseRemoteUrl(url);
  const site = parsed.host.replace(/(?:-review)?\.googlesource\.com$/, '');
  const twinHosts = isGoogleSource(parsed) ? [`${site}.googlesource.com`, `${site}-review.googlesource.com`] : [];
  const twins = twinHosts.map((host) => `${parsed.scheme}://${host}/a/`);
  return {
    gitUrl: url,
    stored: () => storedCredentials(runtimeAtRoot(project), config, url, twins),
    async fromHelper({ deadlineMs }) {
      const login = hasCredentialHelper(config) ? await fillCredential(git, url, deadlineMs) : undefined;
      if (!login) return undefined;
      const headers = { authorization: basicAuthorization(login.username, login.password) };
      return { source: `the password for ${login.username} from git's credential helper`, headers };
    },
  };
}

/** Requests that carry what git would send to `url`, which must be an address that the user chose. */
export function sessionAt(project: Project, url: string): Session {
  return remember(project, `session ${url}`, () => new Session(transportFor(project, url), keyringFor(project, url)));
}

function sessionFor(project: Project, remote: Remote, webUrl: string, trust: Trust): Session {
  if (trust === 'none') return new Session(transportFor(project, webUrl), undefined);
  return sessionAt(project, trust === 'remote' ? remote.pushUrl : webUrl);
}

/** Like connectGerrit, but it shows the transport, and throws at once when the remote cannot be a Gerrit. */
export function openGerrit(project: Project): HttpServer | SshServer {
  const { context, config, settings } = project;
  const remote = requireRemote(project);
  return remember(project, `server ${remote.pushUrl} ${settings.value('gerrit')}`, () => {
    const address = addressOf(remote, settings);
    if (address.via === 'http') {
      const { placements, trust } = address;
      return new HttpServer(context, sessionFor(project, remote, placements[0].webUrl, trust), placements);
    }
    const { url, web } = address;
    return new SshServer(context, new Ssh(runtimeAtRoot(project), config, url), web?.webUrl, (webUrl) => {
      const session = sessionFor(project, remote, webUrl, web?.trust ?? trustFromSsh(remote, webUrl));
      return new RestClient(context, session, webUrl);
    });
  });
}

function tryOpenGerrit(project: Project): HttpServer | SshServer | GcrError {
  try {
    return openGerrit(project);
  } catch (error) {
    if (error instanceof GcrError) return error;
    throw error;
  }
}

/** The project's Gerrit. Nothing is asked until a method is called, and whatever is wrong is reported then. */
export function connectGerrit(project: Project): GerritServer {
  const server = tryOpenGerrit(project);
  if (!(server instanceof GcrError)) return server;
  const fail = (): Promise<never> => Promise.reject(server);
  const { path } = parseRemoteUrl(project.remote?.pushUrl ?? '');
  return { project: path, findChanges: fail, findByNumber: fail, refresh: fail, self: fail, rest: fail };
}

/** The address of Gerrit's pages, with a final slash, as far as it can be told without asking. */
export function gerritWebUrl(project: Project): string | undefined {
  const server = tryOpenGerrit(project);
  if (server instanceof GcrError) return undefined;
  return server instanceof SshServer ? (server.webUrl ?? `https://${server.ssh.url.host}/`) : server.webUrl;
}

/** Whether an HTTP remote is a Gerrit, by a quick anonymous look. Any doubt is a no. */
export async function answersAsGerrit(project: Project): Promise<boolean> {
  try {
    const remote = requireRemote(project);
    const url = parseRemoteUrl(remote.pushUrl);
    const address = isHttp(url) && !isForge(url) ? addressOf(remote, project.settings) : undefined;
    if (address?.via !== 'http') return false;
    const transport = transportFor(project, remote.pushUrl);
    const looks = address.placements.map(async ({ webUrl }) => {
      const reply = await transport({
        method: 'GET',
        url: `${webUrl}config/server/version`,
        deadlineMs: PROBE_DEADLINE_MS,
      });
      const { 'www-authenticate': challenge = '', 'x-gerrit-trace': trace } = reply.headers;
      return hasJsonGuard(reply) || challenge.includes('Gerrit') || trace !== undefined;
    });
    return (await Promise.allSettled(looks)).some((look) => look.status === 'fulfilled' && look.value);
  } catch {
    return false;
  }
}
