import { isForge, type Remote } from '../config/remotes.ts';
import type { Settings } from '../config/settings.ts';
import { GcrError } from '../model/errors.ts';
import { isGoogleSource, isHttp, parseRemoteUrl, printableUrl, type RemoteUrl } from '../model/remote-url.ts';
import { NotGerritError } from './errors.ts';

/** One reading of a remote's URL. */
export interface GerritLocation {
  /** Ends with a slash. */
  webUrl: string;
  project: string;
}

/** Whose credentials a web address gets: those that git has for the remote, those for the address itself, or none. */
export type Trust = 'remote' | 'own' | 'none';

export type Address =
  /** Several placements when the path may begin with a sub-path. The likeliest is first. */
  | { via: 'http'; placements: [GerritLocation, ...GerritLocation[]]; trust: Trust }
  | { via: 'ssh'; url: RemoteUrl; project: string; web: { webUrl: string; trust: Trust } | undefined };

interface NamedServer {
  url: RemoteUrl;
  subPath: string;
  fromUser: boolean;
}

const DEEPEST_SUB_PATH = 4;

function originOf({ scheme, host, port }: RemoteUrl): string {
  return `${scheme}://${host}${port ? `:${port}` : ''}`;
}

/** On googlesource.com, git is served by NAME and the API by NAME-review. */
function apiOriginOf(url: RemoteUrl): string {
  if (!isGoogleSource(url)) return originOf(url);
  return originOf({ ...url, host: url.host.replace(/(?:-review)?\.googlesource\.com$/, '-review.googlesource.com') });
}

/** The other names under which a server's credentials may be filed. */
export function twinsOf(gitUrl: string): string[] {
  const url = parseRemoteUrl(gitUrl);
  if (!isGoogleSource(url)) return [];
  const api = `${apiOriginOf(url)}/a/`;
  return [api.replace('-review.googlesource.com', '.googlesource.com'), api];
}

function encodePath(path: string): string {
  return path.split('/').map(encodeURIComponent).join('/');
}

function webUrlAt(url: RemoteUrl, subPath: string): string {
  return `${apiOriginOf(url)}/${subPath && `${encodePath(subPath)}/`}`;
}

function withoutAuthPrefix(path: string): string {
  return path.replace(/^a\//, '');
}

function placementsOf(url: RemoteUrl): [GerritLocation, ...GerritLocation[]] {
  const parts = url.path.split('/');
  const at = (depth: number): GerritLocation => ({
    webUrl: webUrlAt(url, parts.slice(0, depth).join('/')),
    project: withoutAuthPrefix(parts.slice(depth).join('/')),
  });
  const marker = parts.slice(0, -1).indexOf('a');
  if (marker === 0 || isGoogleSource(url)) return [at(0)];
  const likeliest = marker > 0 ? marker : Number(parts.length > 1 && ['r', 'gerrit'].includes(parts[0] ?? ''));
  const depths = [...parts.keys()].filter((depth) => depth <= (marker > 0 ? marker : DEEPEST_SUB_PATH));
  return [at(likeliest), ...depths.filter((depth) => depth !== likeliest).map(at)];
}

/** The `gerrit` setting, when it is a web address. */
function namedServer(settings: Settings): NamedServer | undefined {
  const setting = settings.get('gerrit');
  if (!setting) return undefined;
  const url = parseRemoteUrl(setting.value);
  if (isHttp(url)) return { url, subPath: url.path.replace(/(?:^|\/)a(?:\/.*)?$/s, ''), fromUser: setting.fromUser };
  if (!setting.fromUser || /^(?:on|off|true|false|)$/i.test(setting.value)) return undefined;
  throw new GcrError(`${setting.source}: '${printableUrl(setting.value)}' is not a web address`, {
    next: "Run 'git config gcr.gerrit https://HOST/' with the address of Gerrit's pages.",
  });
}

/** An SSH remote vouches for the pages on its own host, unless it came from .gitreview, which anyone may write. */
export function trustFromSsh(remote: Remote, webUrl: string): Trust {
  const sameHost = parseRemoteUrl(remote.serverUrl).host === parseRemoteUrl(webUrl).host;
  return sameHost && remote.name !== remote.configuredUrl ? 'own' : 'none';
}

function projectOn(server: RemoteUrl, subPath: string, remote: Remote, settings: Settings): string {
  const url = [remote.serverUrl, remote.configuredUrl].map(parseRemoteUrl).find(({ host }) => host);
  const { path } = url ?? parseRemoteUrl(remote.serverUrl);
  if (url && !isForge(url)) {
    return withoutAuthPrefix(subPath && path.startsWith(`${subPath}/`) ? path.slice(subPath.length + 1) : path);
  }
  const lastPart = path.split(/[\\/]/).at(-1) ?? path;
  return settings.gitreview.get('project')?.replace(/\.git$/, '') ?? (url && !isGoogleSource(server) ? path : lastPart);
}

export function notGerritRemote(remote: Remote): NotGerritError {
  return new NotGerritError(`the remote ${remote.name} is not a Gerrit server`, {
    why: `Its URL is ${printableUrl(remote.serverUrl)}.`,
    next: "Run 'gcr setup' to point it at the project's Gerrit.",
  });
}

function servesGit(url: RemoteUrl): boolean {
  return isHttp(url) && !isForge(url) && url.path !== '';
}

function namedAddress(named: NamedServer, remote: Remote, settings: Settings): Address {
  const url = parseRemoteUrl(remote.serverUrl);
  const otherwise = named.fromUser ? 'own' : 'none';
  const trust = servesGit(url) && apiOriginOf(named.url) === apiOriginOf(url) ? 'remote' : otherwise;
  // Some projects give the whole clone URL here.
  if (/(?:^|\/)a\//.test(named.url.path) || (named.url.path === url.path && url.path !== '')) {
    return { via: 'http', placements: placementsOf(named.url), trust };
  }
  const project = projectOn(named.url, named.subPath, remote, settings);
  return { via: 'http', placements: [{ webUrl: webUrlAt(named.url, named.subPath), project }], trust };
}

/** Where the Gerrit behind a remote is, as far as that can be told without asking. */
export function addressOf(remote: Remote, settings: Settings): Address {
  const url = parseRemoteUrl(remote.serverUrl);
  const named = namedServer(settings);
  if (url.scheme === 'ssh' && !isForge(url)) {
    const webUrl = named ? webUrlAt(named.url, named.subPath) : '';
    const web = named && { webUrl, trust: named.fromUser ? ('own' as const) : trustFromSsh(remote, webUrl) };
    return { via: 'ssh', url, project: url.path, web };
  }
  if (named) return namedAddress(named, remote, settings);
  if (servesGit(url)) return { via: 'http', placements: placementsOf(url), trust: 'remote' };
  throw notGerritRemote(remote);
}

export function cloneUrl(webUrl: string, project: string): string {
  return webUrl.replace('-review.googlesource.com/', '.googlesource.com/') + encodePath(project);
}

export function loginPage(webUrl: string): string {
  return `${webUrl}login/`;
}

export function changeUrl(webUrl: string, project: string, number: number): string {
  return `${webUrl}c/${encodePath(project)}/+/${number}`;
}

/** The page that hands out what git signs in with. */
export function passwordPage(webUrl: string): string {
  const url = parseRemoteUrl(webUrl);
  if (!isGoogleSource(url)) return `${webUrl}settings/#HTTPCredentials`;
  return `https://${url.host.replace('-review.', '.')}/new-password`;
}

export function emailsPage(webUrl: string): string {
  return `${webUrl}settings/#EmailAddresses`;
}
