import { readBlobs } from '../../git/blobs.ts';
import { branchRef } from '../../git/refs.ts';
import { faultOf, transferOptions } from '../../git/transfer.ts';
import type { PatchSet } from '../../model/change.ts';
import { GcrError } from '../../model/errors.ts';
import type { ProcessOptions, ProcessResult } from '../../system/process.ts';
import { type Project, requireRemote } from '../project/project.ts';
import type { Upstream } from '../stack/upstream.ts';
import { transferFailure } from './transfer-failure.ts';

const STALL_SECONDS = 20;
const RETRY_DELAYS_MS = [200, 800];
/** A failure that took longer than this is not tried again. */
const RETRY_WINDOW_MS = 5000;

async function download(
  project: Project,
  run: (options: ProcessOptions) => Promise<ProcessResult>,
): Promise<ProcessResult> {
  const { dialog } = project.context;
  const progress = dialog.progress('Fetching...');
  const options = transferOptions(project, {
    hasTerminal: dialog.hasTerminal,
    stallSeconds: STALL_SECONDS,
    onProgress: progress.update,
  });
  const startedAt = Date.now();
  try {
    for (let attempt = 0; ; attempt++) {
      const result = await run(options);
      if (result.status === 0) return result;
      const missing = /couldn't find remote ref (\S+)/.exec(result.stderr)?.[1];
      if (missing) {
        const next =
          "If the branch was renamed, run 'git fetch --prune', then 'git branch --set-upstream-to REMOTE/BRANCH'.";
        throw new GcrError(`the server has no ${missing}`, { next });
      }
      const delay = RETRY_DELAYS_MS[attempt];
      if (faultOf(result) !== 'dropped' || !delay || Date.now() - startedAt > RETRY_WINDOW_MS)
        throw transferFailure('fetch', result);
      await new Promise((resolve) => setTimeout(resolve, delay));
    }
  } finally {
    progress.done();
  }
}

/** Returns false when git had nothing to report, which means that no ref moved. */
export async function fetchRefs(project: Project, remote: string, refspecs: string[]): Promise<boolean> {
  const loudness = project.context.dialog.hasTerminal ? '--progress' : '--no-progress';
  // Housekeeping is left to git commit, which does it too.
  const args = ['fetch', loudness, '--no-auto-gc', '--no-tags', '--', remote, ...refspecs];
  return (await download(project, (options) => project.git.tryWrite(args, options))).stderr !== '';
}

/** Brings the remote-tracking refs of server branches up to date. */
export function fetchBranches(project: Project, remote: string, branches: string[]): Promise<boolean> {
  return fetchRefs(
    project,
    remote,
    branches.map((branch) => `+${branchRef(branch)}:refs/remotes/${remote}/${branch}`),
  );
}

export async function fetchUpstream(project: Project, upstream: Upstream): Promise<Upstream> {
  if (!(await fetchBranches(project, upstream.remote, [upstream.branch]))) return upstream;
  return { ...upstream, commit: await project.git.line(['rev-parse', '--verify', upstream.ref]) };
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
  const args = ['fetch', '-q', '--no-tags', '--no-write-fetch-head', '--', requireRemote(project).name, ...missing];
  await download(project, (options) => project.git.tryRead(args, options));
}

export async function listRemoteRefs(project: Project, pattern: string): Promise<Map<string, string>> {
  const args = ['ls-remote', '--', requireRemote(project).name, pattern];
  const listing = (await download(project, (options) => project.git.tryRead(args, options))).stdout.toString();
  return new Map([...listing.matchAll(/^([0-9a-f]+)\t(\S+)$/gm)].map(([, hash = '', ref = '']) => [ref, hash]));
}

/** A fetch that a command can do without: it never prompts, is not tried again, and soon gives up on silence. */
export async function fetchQuietly(project: Project, remote: string): Promise<undefined> {
  const options = transferOptions(project, { hasTerminal: false, stallSeconds: 5, onProgress: () => {} });
  const result = await project.git.tryWrite(['fetch', '-q', '--', remote], { ...options, timeoutMs: 60_000 });
  if (result.status !== 0) throw transferFailure('fetch', result);
}
