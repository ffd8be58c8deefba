import { ignoreFailure } from '../../model/errors.ts';
import { isHttp, parseRemoteUrl } from '../../model/remote-url.ts';
import { openSpare } from '../../net/spare-connections.ts';
import { proxyTo } from '../../net/transport.ts';
import type { Project } from '../project/project.ts';
import { gerritWebUrl } from './connection.ts';
import { mayAskGerrit } from './look-up.ts';

/** Where the first request will go, if the settings alone tell, and no proxy is on the way. */
function directUrl(project: Project): URL | undefined {
  const { remote, context, config } = project;
  if (!remote || remote.problem || remote.bySsh || !isHttp(parseRemoteUrl(remote.serverUrl))) return undefined;
  const webUrl = mayAskGerrit(project) && gerritWebUrl(project);
  if (!webUrl) return undefined;
  try {
    const url = new URL(webUrl);
    const routes = [undefined, { name: remote.name, url: remote.serverUrl }];
    return routes.some((route) => proxyTo(context, config, url, route)) ? undefined : url;
  } catch (error) {
    return ignoreFailure(error);
  }
}

/** Opens connections to Gerrit while `work` gets ready to make `count` requests side by side. */
export async function connectingAhead<T>(project: Project, count: number, work: () => Promise<T>): Promise<T> {
  const url = directUrl(project);
  const hangUps = url ? Array.from({ length: count }, () => openSpare(url)) : [];
  // Node begins to connect only when the code that is running lets it.
  if (url) await new Promise(setImmediate);
  return work().finally(() => {
    for (const hangUp of hangUps) hangUp();
  });
}
