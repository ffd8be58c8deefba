import { join } from 'node:path';
import { isForge, listRemotes, urlsOf } from '../../config/remotes.ts';
import { addressOf, cloneUrl } from '../../gerrit/address.ts';
import { type GoModule, parseGoMod } from '../../go/module.ts';
import { LIMITS } from '../../model/limits.ts';
import { isHttp, parseRemoteUrl, type RemoteUrl } from '../../model/remote-url.ts';
import { readText } from '../../system/files.ts';
import { type Project, requireRemote } from '../project/project.ts';

/** A remote on GitHub or the like, where changes cannot be mailed. */
export interface Mirror {
  kind: 'mirror' | 'fork' | 'unknown';
  /** Where the project is reviewed. */
  gerritUrl: string | undefined;
  /** False when only a file in the repository names that server. */
  wellKnown: boolean;
}

export function moduleAt(root: string, folder = ''): GoModule | undefined {
  const text = readText(join(root, folder, 'go.mod'), LIMITS.settingsBytes, { lenient: true });
  return text === undefined ? undefined : parseGoMod(text);
}

export function isGoItself(root: string): boolean {
  return moduleAt(root, 'src')?.path === 'std';
}

function mirroredName({ host, path }: RemoteUrl): string | undefined {
  return host === 'github.com' ? /^golang\/([\w.-]+)$/i.exec(path)?.[1] : undefined;
}

/** A fork may have been renamed, so its content is asked before its name. */
function goRepoName({ root, config, settings }: Project, url: RemoteUrl): string | undefined {
  return (
    mirroredName(url) ??
    (isGoItself(root) ? 'go' : /^golang\.org\/x\/([\w.-]+)$/.exec(moduleAt(root)?.path ?? '')?.[1]) ??
    listRemotes(config).flatMap(urlsOf).map(mirroredName).find(Boolean) ??
    (settings.issueRepo === 'golang/go' ? /\/([\w.-]+)$/.exec(url.path)?.[1] : undefined)
  );
}

export function findMirror(project: Project): Mirror | undefined {
  const { remote, settings } = project;
  const url = parseRemoteUrl(remote?.pushUrl ?? '');
  if (!remote || !isForge(url)) return undefined;
  const name = goRepoName(project, url);
  const kind = mirroredName(url) ? 'mirror' : name ? 'fork' : 'unknown';
  const named = isHttp(parseRemoteUrl(settings.value('gerrit') ?? '')) ? addressOf(remote, settings) : undefined;
  if (named?.via !== 'http') return { kind, gerritUrl: name && `https://go.googlesource.com/${name}`, wellKnown: true };
  const [{ webUrl, project: path }] = named.placements;
  const gerritUrl = cloneUrl(webUrl, name ?? path);
  return { kind, gerritUrl, wellKnown: named.trust !== 'none' || gerritUrl.startsWith('https://go.googlesource.com/') };
}

export function describeMirror({ kind }: Mirror, project: Project): string {
  const { name, pushUrl } = requireRemote(project);
  const { host, path } = parseRemoteUrl(pushUrl);
  const what = { mirror: "Go's GitHub mirror", fork: "a fork of Go's GitHub mirror", unknown: 'not a Gerrit server' };
  return `${name} is ${host}/${path}, ${what[kind]}; changes cannot be mailed there`;
}

export function isGoProject({ conventions, root }: Project): boolean {
  return conventions.profile === 'go' || moduleAt(root) !== undefined || isGoItself(root);
}
