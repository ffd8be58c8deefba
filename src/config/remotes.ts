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
  /** What to give git push: the name, or the URL of the review server that a repo checkout names. */
  pushTo: string;
  /** Where gcr's own requests go: the push URL, or what it stands for if git reaches it through a remote helper. */
  serverUrl: string;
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

export function describeRemote(config: GitConfig, name: string, configuredUrl: string): Remote {
  const fetchUrl = config.rewriteUrl(configuredUrl) ?? configuredUrl;
  const [ownPushUrl] = config.all(`remote.${name}.pushurl`);
  const reviewUrl = ownPushUrl ? undefined : repoReviewUrl(config, name, parseRemoteUrl(configuredUrl));
  const written = ownPushUrl ?? reviewUrl ?? configuredUrl;
  const forPush = ownPushUrl ? undefined : config.rewriteUrl(written, 'pushinsteadof');
  const pushUrl = forPush ?? config.rewriteUrl(written) ?? written;
  const serverUrl = plainUrl(needsRemoteHelper(pushUrl) && isHttp(parseRemoteUrl(written)) ? written : pushUrl);
  return { name, configuredUrl, fetchUrl, pushUrl, pushTo: reviewUrl ?? name, serverUrl };
}

export function listRemotes(config: GitConfig): Remote[] {
  const names = new Set(config.subsections('remote', 'url').map(([name]) => name));
  return [...names].map((name) => describeRemote(config, name, config.all(`remote.${name}.url`)[0] ?? ''));
}

export function urlsOf(remote: Remote): RemoteUrl[] {
  return [remote.configuredUrl, remote.fetchUrl, remote.pushUrl, remote.serverUrl].map(parseRemoteUrl);
}

export function looksLikeGerrit(remote: Remote): boolean {
  return (
    remote.pushTo !== remote.name ||
    urlsOf(remote).some(
      (url) =>
        isGoogleSource(url) ||
        url.port === GERRIT_SSH_PORT ||
        /(?:^|[.-])(?:gerrit(?:hub)?|(?:code)?review)[.-]/.test(url.host) ||
        (url.scheme.startsWith('http') && url.path.startsWith('a/') && !isForge(url)),
    )
  );
}

/** Hosts that are known not to be Gerrit. */
export function isForge(url: RemoteUrl): boolean {
  return ['github.com', 'gitlab.com', 'bitbucket.org', 'codeberg.org'].includes(url.host);
}
