// A mirror may be minutes or days behind Gerrit, and a fetch from it cannot tell.
import { describeRemote } from '../../config/remotes.ts';
import { mergeBase } from '../../git/history.ts';
import { branchRef } from '../../git/refs.ts';
import { gitLsRemote, listedRefs } from '../../git/transfer.ts';
import { ignoreFailure } from '../../model/errors.ts';
import { inBackground } from '../../model/lazy.ts';
import { parseRemoteUrl, siteOf } from '../../model/remote-url.ts';
import type { Project } from '../project/project.ts';
import { type Upstream, upstreamName } from '../stack/upstream.ts';
import { resolveRemote } from './connection.ts';
import { LOOK_UP_DEADLINE_MS, mayAskGerrit } from './look-up.ts';
import { knownSignIn } from './transfer.ts';

/** One server may be reached by HTTP and by SSH, each on its own port. */
function isSameServer(oneUrl: string, otherUrl: string): boolean {
  const [one, other] = [parseRemoteUrl(oneUrl), parseRemoteUrl(otherUrl)];
  return siteOf(one) === siteOf(other) && (one.scheme !== other.scheme || one.port === other.port);
}

/** The branch's commit on Gerrit, if it is fetched from somewhere else. Nobody is asked for a password. */
async function tipBehindMirror(project: Project, { remote, branch }: Upstream): Promise<string | undefined> {
  const { config } = project;
  const { pushUrl } = await resolveRemote(project);
  const { fetchUrl } = describeRemote(config, remote, config.all(`remote.${remote}.url`)[0] ?? remote);
  if (!mayAskGerrit(project) || isSameServer(fetchUrl, pushUrl)) return undefined;
  const signedIn = /^https?:/.test(pushUrl)
    ? ((await knownSignIn(project, pushUrl)) ?? { url: pushUrl, authorization: undefined })
    : undefined;
  const transfer = { remote: pushUrl, hasTerminal: false, stallSeconds: 5, timeoutMs: LOOK_UP_DEADLINE_MS, signedIn };
  const ref = branchRef(branch);
  return listedRefs(await gitLsRemote(project, transfer, ref)).get(ref);
}

/** Waits for `fetching`, and warns if that came from a mirror which lacks some of Gerrit's commits. */
export async function comparingWithGerrit(
  project: Project,
  known: Upstream,
  fetching: Promise<Upstream>,
): Promise<Upstream> {
  const asking = inBackground(tipBehindMirror(project, known).catch(ignoreFailure));
  const upstream = await fetching;
  const tip = await asking;
  // Under -n nothing was fetched.
  if (!tip || tip === upstream.commit || project.context.dryRun) return upstream;
  if ((await mergeBase(project.git, tip, upstream.commit)) !== tip) {
    project.context.dialog.warn(
      `${upstreamName(upstream)} comes from a mirror that is behind Gerrit, so the newest commits are missing. ` +
        "Run 'gcr sync' again when the mirror has caught up.",
    );
  }
  return upstream;
}
