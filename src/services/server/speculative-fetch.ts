// A fetch that runs beside requests to Gerrit's API and may be stopped at any moment, so it never prompts.
import { gitFetch, type Transfer } from '../../git/transfer.ts';
import { faultOf, wasTurnedAway } from '../../git/transfer-faults.ts';
import { ignoreFailure } from '../../model/errors.ts';
import type { ProcessResult } from '../../system/process.ts';
import { type Project, requireRemote } from '../project/project.ts';
import { openGerrit } from './connection.ts';
import { sessionsOf } from './sessions.ts';
import { knownSignIn } from './transfer.ts';

/** The URL of `remote`, if git fetches over HTTP from the very place that gcr's own requests go to. */
export function gerritUrlOf(project: Project, remote: string): string | undefined {
  const { name, fetchUrl, serverUrl } = requireRemote(project);
  return name === remote && fetchUrl === serverUrl && /^https?:/.test(fetchUrl) ? fetchUrl : undefined;
}

/** Ends with a credential that the server has accepted, if one can be had. */
async function signIn(project: Project): Promise<void> {
  const server = await openGerrit(project);
  await (await server.rest()).isSignedIn();
  await server.self();
}

export async function fetchSpeculatively(
  project: Project,
  transfer: Omit<Transfer, 'hasTerminal'>,
  refspecs: string[],
): Promise<ProcessResult> {
  const run = (signedIn?: Transfer['signedIn']): Promise<ProcessResult> =>
    gitFetch(project, { ...transfer, hasTerminal: false, isSpeculative: true, signedIn }, refspecs);
  const url = gerritUrlOf(project, transfer.remote);
  // Under /a/, Gerrit always wants a sign-in. And a helper that opens a browser must not be asked by git and gcr at once.
  if (!url || !(url.includes('/a/') || sessionsOf(project).at(url).hasSignInHelper)) return run();
  const result = await run((await knownSignIn(project, url)) ?? { url, authorization: undefined });
  if (!wasTurnedAway(result)) return result;
  if (faultOf(result) !== 'sign-in') return run();
  await signIn(project).catch(ignoreFailure);
  return run(await knownSignIn(project, url));
}
