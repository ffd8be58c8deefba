// Gerrit can say in three round trips that a branch has not moved, where git needs four to fetch nothing. So the
// question and the fetch start together, and the fetch is stopped if it has nothing to bring.
import { readBranchTip } from '../../gerrit/branches.ts';
import { movedRefs } from '../../git/transfer.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { parseRemoteUrl, siteOf } from '../../model/remote-url.ts';
import { type Project, requireRemote } from '../project/project.ts';
import { isFollowed, type Upstream } from '../stack/upstream.ts';
import { connectingAhead } from './connect-ahead.ts';
import { connectGerrit } from './connection.ts';
import { fetchUpstream, refspecOf, reread, STALL_SECONDS } from './fetch.ts';
import { LOOK_UP_DEADLINE_MS, mayAskGerrit } from './look-up.ts';
import { comparingWithGerrit } from './mirror-lag.ts';
import { fetchSpeculatively, gerritUrlOf } from './speculative-fetch.ts';
import { withProgress } from './transfer.ts';
import { transferFailure } from './transfer-failure.ts';

const MOST_QUESTIONS = 4;

function fetchesFromGerrit(project: Project, remote: string): boolean {
  return gerritUrlOf(project, remote) !== undefined && mayAskGerrit(project);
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

/** 'failed' calls for an ordinary fetch. */
async function tryFetchUpstream(project: Project, upstream: Upstream): Promise<Upstream | 'failed'> {
  const { remote, branch } = upstream;
  const result = await withProgress(project.context, 'Fetching...', ({ onProgress }) =>
    fetchSpeculatively(project, { remote, stallSeconds: STALL_SECONDS, onProgress }, [refspecOf(remote, branch)]),
  );
  if (result.status === 0) return movedRefs(result) ? reread(project, upstream) : upstream;
  if (/too slow|timed out/.test(result.stderr)) throw transferFailure('fetch', result);
  return 'failed';
}

/** It is not tried again, and soon gives up on silence. */
async function fetchQuietly(project: Project, remote: string, refspecs: string[]): Promise<void> {
  const result = await fetchSpeculatively(project, { remote, stallSeconds: 5, timeoutMs: 60_000 }, refspecs);
  if (result.status !== 0) throw transferFailure('fetch', result);
}

/** The plain fetch starts before the upstreams are known. Those that it leaves out follow by name. */
async function fetchAll(project: Project, first: string, upstreams: Promise<Upstream[]>): Promise<undefined> {
  await fetchQuietly(project, first, []);
  const left = (await upstreams).filter(
    ({ remote, branch }) => remote !== first || !isFollowed(project, remote, branch),
  );
  for (const name of new Set(left.map(({ remote }) => remote))) {
    const refspecs = left.filter(({ remote }) => remote === name).map(({ branch }) => refspecOf(name, branch));
    await fetchQuietly(project, name, [...new Set(refspecs)]);
  }
}

/** The upstream as the server has it now. */
export async function latestUpstream(project: Project, known: Upstream): Promise<Upstream> {
  if (!fetchesFromGerrit(project, known.remote))
    return comparingWithGerrit(project, known, fetchUpstream(project, known));
  const outcome = await unlessUnmoved(project, [known], (stoppable) => tryFetchUpstream(stoppable, known));
  return outcome === 'failed' ? fetchUpstream(project, known) : (outcome ?? known);
}

/** For a command that only reports on these upstreams, and can do without the fetch. */
export function refreshUpstreams(project: Project, remote: string, upstreams: Promise<Upstream[]>): Promise<undefined> {
  return unlessUnmoved(project, upstreams, (stoppable) => fetchAll(stoppable, remote, upstreams));
}
