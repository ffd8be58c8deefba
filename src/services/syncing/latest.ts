import { readBranchTip } from '../../gerrit/branches.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { type Project, requireRemote } from '../project/project.ts';
import { fetchUpstream } from '../server/fetch.ts';
import { LOOK_UP_DEADLINE_MS, mayAskGerrit } from '../server/look-up.ts';
import type { Upstream } from '../stack/upstream.ts';

/** A nearby Gerrit answers within this, sooner than git can fetch nothing. Beside a distant fetch it is not felt. */
const HEAD_START_MS = 100;

async function isUnmoved(project: Project, upstream: Upstream): Promise<boolean> {
  const { name, fetchUrl, pushUrl } = requireRemote(project);
  if (name !== upstream.remote || fetchUrl !== pushUrl || !/^https?:/.test(fetchUrl) || !mayAskGerrit(project))
    return false;
  const server = (await import('../server/connection.ts')).connectGerrit(project);
  const options = { deadlineMs: LOOK_UP_DEADLINE_MS };
  const rest = await server.rest(options);
  // Only the server that would be fetched from may say that there is nothing to fetch.
  if (!URL.canParse(fetchUrl) || new URL(rest.webUrl).origin !== new URL(fetchUrl).origin) return false;
  return (await readBranchTip(rest, server.project, upstream.branch, options)) === upstream.commit;
}

/** The upstream as the server has it now, fetched unless Gerrit says at once that it has not moved. */
export async function latestUpstream(project: Project, known: Upstream): Promise<Upstream> {
  const asking = inBackground(isUnmoved(project, known).catch(ignoreFailure));
  const unmoved = await Promise.race([asking, new Promise((resolve) => setTimeout(resolve, HEAD_START_MS).unref())]);
  return unmoved ? known : fetchUpstream(project, known);
}
