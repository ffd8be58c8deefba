import { twinsOf } from '../../gerrit/address.ts';
import type { Sessions } from '../../gerrit/connect.ts';
import { type Keyring, Session } from '../../gerrit/session.ts';
import { storedCredentials } from '../../net/credentials.ts';
import { createTransport, type Transport } from '../../net/transport.ts';
import { Cache } from '../../system/cache.ts';
import type { Context } from '../project/context.ts';
import type { Project } from '../project/project.ts';
import { CredentialHelpers } from './credential-helpers.ts';

const remembered = new WeakMap<Context, Map<string, unknown>>();

/** Keeps a value for the rest of the command, however often the project is opened again. */
export function remember<T>({ context }: Project, key: string, make: () => T): T {
  const known = remembered.get(context) ?? new Map<string, unknown>();
  remembered.set(context, known);
  if (!known.has(key)) known.set(key, make());
  return known.get(key) as T;
}

/** git reads a relative path in its settings from the top of the work tree. */
export function runtimeAtRoot({ context, root }: Project): Context {
  return { ...context, cwd: root };
}

function transportFor(project: Project, url: string): Transport {
  const { remote, config } = project;
  return createTransport(
    runtimeAtRoot(project),
    config,
    remote?.serverUrl === url ? { name: remote.name, url } : undefined,
  );
}

function keyringFor(project: Project, url: string): Keyring {
  return {
    gitUrl: url,
    stored: () => storedCredentials(runtimeAtRoot(project), project.config, url, twinsOf(url)),
    helpers: new CredentialHelpers(project, url),
    challenges: new Cache(project.context, 'challenges'),
  };
}

export function sessionsOf(project: Project): Sessions {
  return {
    at: (url) =>
      remember(project, `session ${url}`, () => new Session(transportFor(project, url), keyringFor(project, url))),
    transport: (url) => transportFor(project, url),
  };
}
