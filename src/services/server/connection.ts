import { isForge } from '../../config/remotes.ts';
import { twinsOf } from '../../gerrit/address.ts';
import { type Gerrit, gerritBehind, likelyWebUrl, probe, type Sessions } from '../../gerrit/connect.ts';
import type { GerritServer } from '../../gerrit/server.ts';
import { type Keyring, Session } from '../../gerrit/session.ts';
import { fillCredential, hasCredentialHelper } from '../../git/credentials.ts';
import { GcrError } from '../../model/errors.ts';
import { isHttp, parseRemoteUrl } from '../../model/remote-url.ts';
import { storedCredentials } from '../../net/credentials.ts';
import { basicAuthorization } from '../../net/exchange.ts';
import { createTransport, type Transport } from '../../net/transport.ts';
import type { Context } from '../project/context.ts';
import { type Project, requireRemote } from '../project/project.ts';

export { NotGerritError, RestError, SignInError } from '../../gerrit/errors.ts';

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

function transportFor(project: Project, url: string): Transport {
  const { remote, config } = project;
  return createTransport(
    runtimeAtRoot(project),
    config,
    remote?.pushUrl === url ? { name: remote.name, url } : undefined,
  );
}

function keyringFor(project: Project, url: string): Keyring {
  const { config, git } = project;
  return {
    gitUrl: url,
    stored: () => storedCredentials(runtimeAtRoot(project), config, url, twinsOf(url)),
    async fromHelper({ deadlineMs }) {
      const login = hasCredentialHelper(config) ? await fillCredential(git, url, deadlineMs) : undefined;
      if (!login) return undefined;
      const headers = { authorization: basicAuthorization(login.username, login.password) };
      return { source: `the password for ${login.username} from git's credential helper`, headers };
    },
  };
}

export function sessionsOf(project: Project): Sessions {
  return {
    at: (url) =>
      remember(project, `session ${url}`, () => new Session(transportFor(project, url), keyringFor(project, url))),
    transport: (url) => transportFor(project, url),
  };
}

/** Like connectGerrit, but it throws at once when the remote cannot be a Gerrit. */
export function openGerrit(project: Project): Gerrit {
  const remote = requireRemote(project);
  const open = (): Gerrit => gerritBehind(runtimeAtRoot(project), project, remote, sessionsOf(project));
  return remember(project, `server ${remote.pushUrl} ${project.settings.value('gerrit')}`, open);
}

function tryOpenGerrit(project: Project): Gerrit | GcrError {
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
  return { project: path, findChanges: fail, findByNumber: fail, findOwn: fail, refresh: fail, self: fail, rest: fail };
}

/** The address of Gerrit's pages, with a final slash, as far as it can be told without asking. */
export function gerritWebUrl(project: Project): string | undefined {
  const server = tryOpenGerrit(project);
  return server instanceof GcrError ? undefined : likelyWebUrl(server);
}

/** Whether an HTTP remote is a Gerrit, by a quick anonymous look. Any doubt is a no. */
export async function answersAsGerrit(project: Project): Promise<boolean> {
  const server = tryOpenGerrit(project);
  const pushUrl = project.remote?.pushUrl ?? '';
  const url = parseRemoteUrl(pushUrl);
  return !(server instanceof GcrError) && isHttp(url) && !isForge(url) && probe(server, transportFor(project, pushUrl));
}
