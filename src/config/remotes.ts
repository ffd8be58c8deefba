import { GcrError } from '../model/errors.ts';
import type { GitConfig } from '../model/git-config.ts';
import { isGoogleSource, parseRemoteUrl, type RemoteUrl } from '../model/remote-url.ts';
import type { Settings } from './settings.ts';

const GERRIT_SSH_PORT = 29418;

export interface Remote {
  /** What to give git: the remote's name, or a URL when only .gitreview knows the server. */
  name: string;
  /** As the user wrote it. */
  configuredUrl: string;
  /** After insteadOf. May hold a password: print it through printableUrl. */
  fetchUrl: string;
  /** After pushurl and pushInsteadOf. */
  pushUrl: string;
}

export function listRemotes(config: GitConfig): Remote[] {
  const names = new Set(config.subsections('remote', 'url').map(([name]) => name));
  return [...names].map((name) => {
    const [configuredUrl = ''] = config.all(`remote.${name}.url`);
    const [pushUrl] = config.all(`remote.${name}.pushurl`);
    return describeRemote(config, name, configuredUrl, pushUrl);
  });
}

function describeRemote(config: GitConfig, name: string, configuredUrl: string, ownPushUrl?: string): Remote {
  const fetchUrl = config.rewriteUrl(configuredUrl) ?? configuredUrl;
  const pushUrl = ownPushUrl
    ? (config.rewriteUrl(ownPushUrl) ?? ownPushUrl)
    : (config.rewriteUrl(configuredUrl, 'pushinsteadof') ?? fetchUrl);
  return { name, configuredUrl, fetchUrl, pushUrl };
}

export function urlsOf(remote: Remote): RemoteUrl[] {
  return [remote.configuredUrl, remote.fetchUrl, remote.pushUrl].map(parseRemoteUrl);
}

export function looksLikeGerrit(remote: Remote): boolean {
  return urlsOf(remote).some(
    (url) =>
      isGoogleSource(url) ||
      url.port === GERRIT_SSH_PORT ||
      /(?:^|[.-])(?:gerrit(?:hub)?|(?:code)?review)[.-]/.test(url.host) ||
      (url.scheme.startsWith('http') && url.path.startsWith('a/') && !isForge(url)),
  );
}

/** Hosts that are known not to be Gerrit. */
export function isForge(url: RemoteUrl): boolean {
  return ['github.com', 'gitlab.com', 'bitbucket.org', 'codeberg.org'].includes(url.host);
}

/** The server that .gitreview names, reached as git-review would reach it. */
function gitreviewRemote(config: GitConfig, { gitreview }: Settings): Remote | undefined {
  const [host, project] = [gitreview.get('host'), gitreview.get('project')];
  if (!host || !project) return undefined;
  const scheme = config.get('gitreview.scheme') ?? gitreview.get('scheme') ?? 'ssh';
  const port = gitreview.get('port') ?? (scheme === 'ssh' ? String(GERRIT_SSH_PORT) : '');
  const wellFormed =
    /^(?:ssh|https?)$/.test(scheme) &&
    /^\w[\w.-]*$/.test(host) &&
    /^\d*$/.test(port) &&
    /^\/?\w[\w./+-]*$/.test(project);
  if (!wellFormed) {
    throw new GcrError('.gitreview does not name a usable server', {
      next: 'Check its scheme (ssh, http or https), host, port and project.',
    });
  }
  const user = config.get('gitreview.username');
  const authority = `${user ? `${encodeURIComponent(user)}@` : ''}${host}${port && `:${port}`}`;
  const url = `${scheme}://${authority}/${project.replace(/^\//, '')}`;
  return describeRemote(config, url, url);
}

function chooseForGitreview(config: GitConfig, settings: Settings, remotes: Remote[]): Remote | undefined {
  const named = gitreviewRemote(config, settings);
  if (!named) return undefined;
  const wanted = parseRemoteUrl(named.configuredUrl);
  const name = config.get('gitreview.remote') ?? settings.gitreview.get('defaultremote') ?? 'gerrit';
  const existing =
    remotes.find((remote) => remote.name === name) ??
    remotes.find((remote) => urlsOf(remote).some((url) => url.host === wanted.host));
  if (existing || wanted.scheme === 'ssh') return existing ?? named;
  // An SSH key proves who you are without being handed over; a password is not so.
  throw new GcrError(`.gitreview names ${wanted.host}, which is none of this clone's remotes`, {
    why: 'gcr sends a password only to a server that you chose.',
    next: `If you trust it, run 'git remote add gerrit ${named.configuredUrl}'.`,
  });
}

/** The remote that changes are mailed to. `tracked` is the current branch's own remote. */
export function chooseReviewRemote(config: GitConfig, settings: Settings, tracked?: string): Remote | undefined {
  const remotes = listRemotes(config);
  const byName = (name: string | undefined): Remote | undefined => remotes.find((remote) => remote.name === name);
  const chosen = settings.get('remote');
  if (chosen?.fromUser) {
    const remote = byName(chosen.value);
    if (remote) return remote;
    throw new GcrError(`${chosen.source}: there is no remote called '${chosen.value}'`, {
      next: "Run 'git remote -v' to list them.",
    });
  }
  const ranked = [byName('origin'), byName(tracked), ...remotes].filter((remote) => remote !== undefined);
  const gerrit = parseRemoteUrl(settings.value('gerrit') ?? '');
  const isNamedServer = (url: RemoteUrl): boolean => url.host !== '' && url.host === gerrit.host;
  return (
    chooseForGitreview(config, settings, remotes) ??
    ranked.find((remote) => urlsOf(remote).some(isNamedServer)) ??
    ranked.find(looksLikeGerrit) ??
    ranked[0]
  );
}
