// Gerrit can say in three round trips that a branch has not moved, where git needs four to fetch nothing. So the
// question and the fetch start together, and the fetch is stopped if it has nothing to bring.
import { readBranchTip } from '../../gerrit/branches.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { parseRemoteUrl, siteOf } from '../../model/remote-url.ts';
import { type Project, requireRemote } from '../project/project.ts';
import type { Upstream } from '../stack/upstream.ts';
import { connectingAhead } from './connect-ahead.ts';
import { connectGerrit } from './connection.ts';
import { fetchQuietly, fetchUpstream, tryFetchUpstream } from './fetch.ts';
import { LOOK_UP_DEADLINE_MS, mayAskGerrit } from './look-up.ts';

const MOST_QUESTIONS = 4;

function fetchesFromGerrit(project: Project, remote: string): boolean {
  const { name, fetchUrl, serverUrl } = requireRemote(project);
  return name === remote && fetchUrl === serverUrl && /^https?:/.test(fetchUrl) && mayAskGerrit(project);
}

async function areUnmoved(project: Project, upstreams: Upstream[]): Promise<boolean> {
  const distinct = [...new Map(upstreams.map((upstream) => [upstream.ref, upstream])).values()];
  if (distinct.length === 0 || distinct.length > MOST_QUESTIONS) return false;
  if (!distinct.every(({ remote }) => fetchesFromGerrit(project, remote))) return false;
  const server = connectGerrit(project);
  const options = { deadlineMs: LOOK_UP_DEADLINE_MS };
  const rest = await server.rest(options);
  // Only the server that would be fetched from may say that there is nothing to fetch.
  const [asked, fetched] = [parseRemoteUrl(rest.webUrl), parseRemoteUrl(requireRemote(project).fetchUrl)];
  if (siteOf(asked) !== siteOf(fetched) || asked.port !== fetched.port) return false;
  const tips = await Promise.all(distinct.map(({ branch }) => readBranchTip(rest, server.project, branch, options)));
  return distinct.every(({ commit }, at) => tips[at] === commit);
}

/** What `fetch` gives, or undefined if the upstreams are first known not to have moved. */
function unlessUnmoved<T>(
  project: Project,
  upstreams: Upstream[] | Promise<Upstream[]>,
  fetch: (project: Project) => Promise<T>,
): Promise<T | undefined> {
  const ask = async (): Promise<boolean> => areUnmoved(project, await upstreams);
  const { git, stop } = project.git.stoppable();
  const race = (): Promise<T | undefined> => {
    const asking = inBackground(ask().catch(ignoreFailure));
    const fetching = inBackground(fetch({ ...project, git }));
    return Promise.race([fetching, asking.then((unmoved) => (unmoved ? undefined : fetching))]);
  };
  // The second connection is for the caller's query about its changes.
  return connectingAhead(project, 2, race).finally(stop);
}

/** The upstream as the server has it now. */
export async function latestUpstream(project: Project, known: Upstream): Promise<Upstream> {
  if (!fetchesFromGerrit(project, known.remote)) return fetchUpstream(project, known);
  const outcome = await unlessUnmoved(project, [known], (stoppable) => tryFetchUpstream(stoppable, known));
  return outcome === 'failed' ? fetchUpstream(project, known) : (outcome ?? known);
}

/** For a command that only reports on these upstreams, and can do without the fetch. */
export function refreshUpstreams(project: Project, remote: string, upstreams: Promise<Upstream[]>): Promise<undefined> {
  return unlessUnmoved(project, upstreams, (stoppable) => fetchQuietly(stoppable, remote));
}
