import { readBlobs } from '../../git/blobs.ts';
import { resolveCommit } from '../../git/commits.ts';
import { branchRef } from '../../git/refs.ts';
import { gitFetch, gitFetchObjects, gitLsRemote, listedRefs, movedRefs, type Transfer } from '../../git/transfer.ts';
import { faultOf } from '../../git/transfer-faults.ts';
import type { PatchSet } from '../../model/change.ts';
import { GcrError, orError } from '../../model/errors.ts';
import { isHttp, parseRemoteUrl } from '../../model/remote-url.ts';
import type { ProcessResult } from '../../system/process.ts';
import type { Project } from '../project/project.ts';
import type { Upstream } from '../stack/upstream.ts';
import { knownSignIn, withProgress } from './transfer.ts';
import { MissingRef, transferFailure } from './transfer-failure.ts';

export const STALL_SECONDS = 20;
const RETRY_DELAYS_MS = [200, 800];
/** A failure that took longer than this is not tried again. */
const RETRY_WINDOW_MS = 5000;

function download(
  { context }: Project,
  remote: string,
  run: (transfer: Transfer) => Promise<ProcessResult>,
): Promise<ProcessResult> {
  const startedAt = Date.now();
  return withProgress(context, 'Fetching...', async (how) => {
    for (let attempt = 0; ; attempt++) {
      const result = await run({ ...how, remote, stallSeconds: STALL_SECONDS });
      if (result.status === 0) return result;
      const delay = RETRY_DELAYS_MS[attempt];
      if (faultOf(result) !== 'dropped' || !delay || Date.now() - startedAt > RETRY_WINDOW_MS)
        throw transferFailure('fetch', result);
      await new Promise((resolve) => setTimeout(resolve, delay));
    }
  });
}

function isSilent({ stdout, stderr }: ProcessResult): boolean {
  return stdout.length === 0 && stderr === '';
}

/** A mirror may lack refs/changes, so the place that is pushed to comes first. */
async function downloadFromGerrit(
  project: Project,
  run: (transfer: Transfer) => Promise<ProcessResult>,
): Promise<ProcessResult> {
  const { name, fetchUrl, pushUrl } = await (await import('./connection.ts')).resolveRemote(project);
  if (fetchUrl === pushUrl) return download(project, name, run);
  const result = await orError(download(project, pushUrl, run));
  if (!(result instanceof GcrError)) return result;
  // Someone who cannot push yet may still read from where they cloned.
  const other = await orError(download(project, name, run));
  if (other instanceof GcrError || isSilent(other)) throw result;
  return other;
}

/** git signs in only when the server asks, and Gerrit hides a private change's refs without asking. */
async function downloadOfChange(
  project: Project,
  run: (transfer: Transfer) => Promise<ProcessResult>,
): Promise<ProcessResult> {
  const first = await orError(downloadFromGerrit(project, run));
  if (first instanceof GcrError ? first instanceof MissingRef : isSilent(first)) {
    const { pushUrl } = await (await import('./connection.ts')).resolveRemote(project);
    const signedIn = isHttp(parseRemoteUrl(pushUrl)) ? await knownSignIn(project, pushUrl) : undefined;
    const second = signedIn && (await orError(download(project, pushUrl, (it) => run({ ...it, signedIn }))));
    if (second && !(second instanceof GcrError)) return second;
  }
  if (first instanceof GcrError) throw first;
  return first;
}

/** Fetches the commits of refs under refs/changes. No ref moves here. */
export async function fetchFromGerrit(project: Project, refs: string[]): Promise<void> {
  await downloadOfChange(project, (transfer) => gitFetchObjects(project, transfer, refs));
}

/** Returns false when no ref moved. */
export async function fetchRefs(project: Project, remote: string, refspecs: string[]): Promise<boolean> {
  return movedRefs(await download(project, remote, (transfer) => gitFetch(project, transfer, refspecs)));
}

export function refspecOf(remote: string, branch: string): string {
  return `+${branchRef(branch)}:refs/remotes/${remote}/${branch}`;
}

/** Brings the remote-tracking refs of server branches up to date. */
export function fetchBranches(project: Project, remote: string, branches: string[]): Promise<boolean> {
  return fetchRefs(
    project,
    remote,
    branches.map((branch) => refspecOf(remote, branch)),
  );
}

export async function reread({ git }: Project, upstream: Upstream): Promise<Upstream> {
  return { ...upstream, commit: await resolveCommit(git, upstream.ref) };
}

export async function fetchUpstream(project: Project, upstream: Upstream): Promise<Upstream> {
  return (await fetchBranches(project, upstream.remote, [upstream.branch])) ? reread(project, upstream) : upstream;
}

/** Makes sure that these patch sets' commits are here. No ref moves, so it is done under -n too. */
export async function fetchPatchSets(project: Project, patchSets: PatchSet[]): Promise<void> {
  const present = await readBlobs(
    project.git,
    patchSets.map(({ commit }) => commit),
  );
  const missing = patchSets.filter((_, at) => !present[at]).map(({ ref }) => ref);
  if (missing.length === 0) return;
  if (!missing.every((ref) => /^refs\/changes\/\d+\/\d+\/\d+$/.test(ref)))
    throw new GcrError('the server named a patch set in a form that gcr does not know');
  await fetchFromGerrit(project, missing);
}

export async function listRemoteRefs(project: Project, pattern: string): Promise<Map<string, string>> {
  const ask = pattern.startsWith('refs/changes/') ? downloadOfChange : downloadFromGerrit;
  return listedRefs(await ask(project, (transfer) => gitLsRemote(project, transfer, pattern)));
}
