import type { GitConfig } from '../model/git-config.ts';
import {
  isGoogleSource,
  isHttp,
  needsRemoteHelper,
  parseRemoteUrl,
  plainUrl,
  type RemoteUrl,
  siteOf,
} from '../model/remote-url.ts';

export const GERRIT_SSH_PORT = 29418;

export interface Remote {
  /** What to give git: the remote's name, or a URL when only .gitreview knows the server. */
  name: string;
  /** As the user wrote it. */
  configuredUrl: string;
  /** After insteadOf. Like the other URLs it may hold a password: print it through printableUrl. */
  fetchUrl: string;
  /** After pushurl and pushInsteadOf. */
  pushUrl: string;
  /** What to give git push: the name, or a URL where that would push to some other place, or to several. */
  pushTo: string;
  /** Where gcr's own requests go: the push URL, or what it stands for if git reaches it through a remote helper. */
  serverUrl: string;
  /** Whether `remote.NAME.review` gave the push URL. */
  isRepoCheckout: boolean;
}

/** A repo checkout fetches from one place, and names its Gerrit and the project there beside it. */
function repoReviewUrl(config: GitConfig, name: string, fetched: RemoteUrl): string | undefined {
  const review = config.get(`remote.${name}.review`);
  if (!review) return undefined;
  const base = (review.includes('://') ? review : `https://${review}`).replace(/\/(?:Gerrit|ssh_info)?$/, '');
  const server = parseRemoteUrl(base);
  const project = config.get(`remote.${name}.projectname`) ?? fetched.path;
  const isSamePlace =
    siteOf(server) === siteOf(fetched) && server.port === fetched.port && fetched.path.endsWith(project);
  if (isSamePlace && (server.scheme === fetched.scheme || fetched.scheme === 'ssh')) return undefined;
  const user = server.scheme === 'ssh' && !server.user && config.get(`review.${review}.username`);
  return `${user ? base.replace('://', `://${encodeURIComponent(user)}@`) : base}/${project}`;
}

function isGerritLike(url: RemoteUrl): boolean {
  return (
    isGoogleSource(url) ||
    url.port === GERRIT_SSH_PORT ||
    /(?:^|[.-])(?:gerrit(?:hub)?|(?:code)?review)[.-]/.test(url.host) ||
    (url.scheme.startsWith('http') && url.path.startsWith('a/') && !isForge(url))
  );
}

/** git would push to each of a remote's several URLs, but a change is only for the one that is Gerrit. */
function likeliestGerrit(config: GitConfig, urls: string[], configuredUrl: string): string | undefined {
  const parsed = (url: string): RemoteUrl => parseRemoteUrl(config.rewriteUrl(url) ?? url);
  const servers = urls.filter((url) => parsed(url).scheme !== 'other' && !isForge(parsed(url)));
  const own = servers.find((url) => url === configuredUrl);
  return servers.find((url) => isGerritLike(parsed(url))) ?? own ?? servers[0];
}

export function describeRemote(config: GitConfig, name: string, configuredUrl: string): Remote {
  const fetchUrl = config.rewriteUrl(configuredUrl) ?? configuredUrl;
  const pushUrls = config.all(`remote.${name}.pushurl`);
  const targets = pushUrls.length > 0 ? pushUrls : config.all(`remote.${name}.url`);
  const picked = targets.length > 1 ? likeliestGerrit(config, targets, configuredUrl) : undefined;
  const [ownPushUrl] = pushUrls;
  const reviewUrl = ownPushUrl ? undefined : repoReviewUrl(config, name, parseRemoteUrl(configuredUrl));
  const direct = reviewUrl ?? picked;
  const written = direct ?? ownPushUrl ?? configuredUrl;
  const forPush = ownPushUrl && !direct ? undefined : config.rewriteUrl(written, 'pushinsteadof');
  const pushUrl = forPush ?? config.rewriteUrl(written) ?? written;
  const serverUrl = plainUrl(needsRemoteHelper(pushUrl) && isHttp(parseRemoteUrl(written)) ? written : pushUrl);
  return {
    name,
    configuredUrl,
    fetchUrl,
    pushUrl,
    pushTo: direct ?? name,
    serverUrl,
    isRepoCheckout: reviewUrl !== undefined,
  };
}

export function listRemotes(config: GitConfig): Remote[] {
  const names = new Set(config.subsections('remote', 'url').map(([name]) => name));
  return [...names].map((name) => describeRemote(config, name, config.all(`remote.${name}.url`)[0] ?? ''));
}

export function urlsOf(remote: Remote): RemoteUrl[] {
  return [remote.configuredUrl, remote.fetchUrl, remote.pushUrl, remote.serverUrl].map(parseRemoteUrl);
}

export function looksLikeGerrit(remote: Remote): boolean {
  return remote.isRepoCheckout || urlsOf(remote).some(isGerritLike);
}

/** Hosts that are known not to be Gerrit. */
export function isForge(url: RemoteUrl): boolean {
  return ['github.com', 'gitlab.com', 'bitbucket.org', 'codeberg.org'].includes(url.host);
}
