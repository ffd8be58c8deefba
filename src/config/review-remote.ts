// Decides which remote changes are mailed to. It asks no server and never fails, so local commands can rely on it.
import { GcrError } from '../model/errors.ts';
import type { GitConfig } from '../model/git-config.ts';
import { isGoogleSource, isHttp, parseRemoteUrl, siteOf } from '../model/remote-url.ts';
import {
  describeRemote,
  GERRIT_SSH_PORT,
  isForge,
  listRemotes,
  looksLikeGerrit,
  type Remote,
  urlsOf,
} from './remotes.ts';
import type { Settings } from './settings.ts';

export interface ReviewRemote extends Remote {
  /** What chose it, fit to print. */
  source: string;
  /** The other remotes, when nothing spoke for this one over them. */
  rivals?: string[];
  /** Why the settings cannot be followed. The remote is then a stand-in, which is good for local work alone. */
  problem?: GcrError;
  /** The way that .gitreview names to the same host, for a user who has no credentials for HTTP. */
  bySsh?: ReviewRemote;
}

const GITREVIEW = '.gitreview';

/** The server that .gitreview names, reached as git-review would reach it. */
function gitreviewRemote(config: GitConfig, { gitreview }: Settings): ReviewRemote | GcrError | undefined {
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
    return new GcrError('.gitreview does not name a usable server', {
      next: 'Check its scheme (ssh, http or https), host, port and project.',
    });
  }
  const user = config.get('gitreview.username');
  const authority = `${user ? `${encodeURIComponent(user)}@` : ''}${host}${port && `:${port}`}`;
  const url = `${scheme}://${authority}/${project.replace(/^\//, '')}`;
  return { ...describeRemote(config, url, url), source: GITREVIEW };
}

function chooseByGitreview(
  config: GitConfig,
  settings: Settings,
  remotes: Remote[],
): ReviewRemote | GcrError | undefined {
  const named = gitreviewRemote(config, settings);
  if (!named || named instanceof GcrError) return named;
  const wanted = parseRemoteUrl(named.configuredUrl);
  const name = config.get('gitreview.remote') ?? settings.gitreview.get('defaultremote') ?? 'gerrit';
  const byName = remotes.find((remote) => remote.name === name);
  if (byName) return { ...byName, source: GITREVIEW };
  const onHost = remotes.find((remote) => urlsOf(remote).some((url) => siteOf(url) === siteOf(wanted)));
  if (onHost) {
    const url = parseRemoteUrl(onHost.serverUrl);
    const mayBeAnonymous = wanted.scheme === 'ssh' && url.scheme !== 'ssh' && !isGoogleSource(url);
    if (mayBeAnonymous && !isHttp(url)) return named;
    return { ...onHost, source: GITREVIEW, bySsh: mayBeAnonymous ? named : undefined };
  }
  // An SSH key proves who you are without being handed over; a password is not so.
  if (wanted.scheme === 'ssh') return named;
  return new GcrError(`.gitreview names ${wanted.host}, which is none of this clone's remotes`, {
    why: 'gcr sends a password only to a server that you chose.',
    next: `If you trust it, run 'git remote add gerrit ${named.configuredUrl}'.`,
  });
}

function chooseBySetting(settings: Settings, remotes: Remote[]): ReviewRemote | GcrError | undefined {
  const setting = settings.get('remote');
  if (!setting?.fromUser) return undefined;
  const remote = remotes.find(({ name }) => name === setting.value);
  if (remote) return { ...remote, source: setting.source };
  return new GcrError(`${setting.source}: there is no remote called '${setting.value}'`, {
    next: "Run 'git remote -v' to list them.",
  });
}

function chooseBySigns(config: GitConfig, settings: Settings, ranked: Remote[]): ReviewRemote | undefined {
  const gerrit = parseRemoteUrl(settings.value('gerrit') ?? '');
  const isOnNamedHost = (remote: Remote): boolean =>
    gerrit.host !== '' && urlsOf(remote).some((url) => siteOf(url) === siteOf(gerrit));
  const setting = (name: string, key: string): string => config.get(`remote.${name}.${key}`) ?? '';
  const signs: [source: string, speaksFor: (remote: Remote) => boolean][] = [
    ['the gerrit setting', (remote) => isOnNamedHost(remote) && parseRemoteUrl(remote.serverUrl).port === gerrit.port],
    ['git config remote.NAME.review', ({ name }) => setting(name, 'review') !== ''],
    ['git config remote.NAME.push', ({ name }) => setting(name, 'push').includes(':refs/for/')],
    [
      "the remote's name",
      ({ name, serverUrl }) => /^(?:gerrit|review)$/.test(name) && !isForge(parseRemoteUrl(serverUrl)),
    ],
    ['the gerrit setting', isOnNamedHost],
    ["the remote's URL", looksLikeGerrit],
  ];
  for (const [source, speaksFor] of signs) {
    const remote = ranked.find(speaksFor);
    if (remote) return { ...remote, source: source.replace('NAME', () => remote.name) };
  }
  const [first, ...rest] = ranked;
  return (
    first && {
      ...first,
      source: rest.length > 0 ? 'a guess' : 'being the only remote',
      rivals: rest.map(({ name }) => name),
    }
  );
}

/** `tracked` is the current branch's own remote. */
export function chooseReviewRemote(config: GitConfig, settings: Settings, tracked?: string): ReviewRemote | undefined {
  const rank = ({ name }: Remote): number => (name === 'origin' ? 0 : name === tracked ? 1 : 2);
  const ranked = listRemotes(config).sort((a, b) => rank(a) - rank(b));
  const stated = chooseBySetting(settings, ranked) ?? chooseByGitreview(config, settings, ranked);
  if (stated && !(stated instanceof GcrError)) return stated;
  const likeliest = chooseBySigns(config, settings, ranked);
  return likeliest && { ...likeliest, problem: stated };
}
