// fetch, push and ls-remote. Each gives git's outcome, for the caller to explain.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseRemoteUrl, printableUrl } from '../model/remote-url.ts';
import type { ProcessResult } from '../system/process.ts';
import type { Environment } from '../system/runtime.ts';
import { NO_PROMPTS } from './credentials.ts';
import type { GitOptions } from './git.ts';
import { BRANCHES } from './refs.ts';
import type { Repository } from './repository.ts';

export interface Transfer {
  /** A remote's name, or a URL. */
  remote: string;
  /** Whether git and ssh may ask for a password. */
  hasTerminal: boolean;
  /** Give up on an HTTP server after this long without a byte, unless the user has set their own limit. */
  stallSeconds: number;
  /** Give up after this long without output, whatever git is waiting for. */
  timeoutMs?: number;
  onProgress?(fraction: number): void;
  /** gcr sees to signing in: git asks nobody, and sends this header from the first request on, which saves the 401. */
  signedIn?: { url: string; authorization: string | undefined };
  /** It runs beside other requests and may be stopped, so it starts without waiting for simple-git to load. */
  isSpeculative?: boolean;
}

export interface PushSpec {
  commit: string;
  ref: string;
  /** Each for one `-o`. */
  options: string[];
  /** False skips the pre-push hook. */
  verify: boolean;
  /** Send each object whole, not as a difference from one that the server is thought to have. */
  withoutDeltas?: boolean;
}

function mayUseSsh({ config }: Repository, remote: string): boolean {
  const urls = [remote, ...config.all(`remote.${remote}.url`), ...config.all(`remote.${remote}.pushurl`)];
  return urls
    .flatMap((url) => [config.rewriteUrl(url) ?? url, config.rewriteUrl(url, 'pushinsteadof') ?? ''])
    .some((url) => parseRemoteUrl(url).scheme === 'ssh');
}

/** Settings go through the environment, which other users cannot read, and hold for the one URL. */
function signInEnvironment(env: Environment, { url, authorization }: NonNullable<Transfer['signedIn']>): Environment {
  const scope = printableUrl(url);
  // The header would hide a helper's credential, and git would then erase that one as wrong.
  const settings = [[`credential.${scope}.helper`, '']];
  if (authorization) {
    settings.push([`http.${scope}.extraHeader`, `Authorization: ${authorization}`]);
    // git would take the header along to wherever it is sent.
    settings.push([`http.${scope}.followRedirects`, 'false']);
  }
  const first = Number(env.GIT_CONFIG_COUNT ?? 0);
  const added: Environment = { ...NO_PROMPTS, GIT_CONFIG_COUNT: String(first + settings.length) };
  for (const [at, [key, value]] of settings.entries()) {
    added[`GIT_CONFIG_KEY_${first + at}`] = key;
    added[`GIT_CONFIG_VALUE_${first + at}`] = value;
  }
  return added;
}

export function reportProgress(stderr: string, onProgress: Transfer['onProgress']): void {
  const percent = /(\d+)% \(/.exec(stderr)?.[1];
  if (percent) onProgress?.(Number(percent) / 100);
}

export function transferOptions(repository: Repository, transfer: Transfer): GitOptions {
  const { config, git } = repository;
  const { remote, hasTerminal, stallSeconds, timeoutMs, onProgress, signedIn } = transfer;
  // LANGUAGE turns translation off and leaves the rest of the locale to the user's hooks.
  const env: Environment = { LANGUAGE: 'en', ...(signedIn && signInEnvironment(git.runtime.env, signedIn)) };
  if (!hasTerminal) env.GIT_TERMINAL_PROMPT = '0';
  if (!git.runtime.env.GIT_HTTP_LOW_SPEED_TIME && !config.entries.some(([key]) => key.endsWith('.lowspeedtime'))) {
    env.GIT_HTTP_LOW_SPEED_LIMIT = '1';
    env.GIT_HTTP_LOW_SPEED_TIME = String(stallSeconds);
  }
  // ssh opens the terminal by itself, and simple-git cannot cut a child off from it.
  if (!hasTerminal && mayUseSsh(repository, remote)) return { env, timeoutMs, unattended: true };
  if (transfer.isSpeculative) return { env, timeoutMs, onStderr: (text) => reportProgress(text, onProgress) };
  return { env, simpleGit: { timeoutMs, onProgress } };
}

/** simple-git would add the flag by itself, but after the `--`. */
function operandsOf({ remote, onProgress }: Transfer): string[] {
  return [onProgress ? '--progress' : '--no-progress', '--', remote];
}

// simple-git sleeps for 50 ms after a command that printed nothing. Housekeeping is left to git commit.
const FETCH = ['fetch', '--verbose', '--no-auto-gc'];

/** With no refspecs, it fetches what the remote is configured to. */
export function gitFetch(repository: Repository, transfer: Transfer, refspecs: string[]): Promise<ProcessResult> {
  const args = [...FETCH, ...(refspecs.length > 0 ? ['--no-tags'] : []), ...operandsOf(transfer), ...refspecs];
  return repository.git.tryWrite(args, transferOptions(repository, transfer));
}

/** Whether a fetch reported any ref as other than up to date. */
export function movedRefs({ stderr }: ProcessResult): boolean {
  return /^ [^=] .* -> /m.test(stderr);
}

/** Fetches the commits of these refs. Nothing but the object store is written, so it runs under -n too. */
export function gitFetchObjects(repository: Repository, transfer: Transfer, refs: string[]): Promise<ProcessResult> {
  const args = [...FETCH, '--no-tags', '--no-write-fetch-head', ...operandsOf(transfer), ...refs];
  return repository.git.tryRead(args, transferOptions(repository, transfer));
}

export function gitLsRemote(repository: Repository, transfer: Transfer, pattern: string): Promise<ProcessResult> {
  // git matches the pattern itself, so without --heads Gerrit would list every patch set of the project.
  const args = ['ls-remote', ...(pattern.startsWith(BRANCHES) ? ['--heads'] : []), '--', transfer.remote, pattern];
  return repository.git.tryRead(args, transferOptions(repository, transfer));
}

/** The hashes in the output of ls-remote, by ref. */
export function listedRefs({ stdout }: ProcessResult): Map<string, string> {
  const rows = [...stdout.toString().matchAll(/^([0-9a-f]+)\t(\S+)$/gm)];
  return new Map(rows.map(([, hash = '', ref = '']) => [ref, hash]));
}

export function gitPush(repository: Repository, transfer: Transfer, spec: PushSpec): Promise<ProcessResult> {
  // Tags or submodules pushed alongside would make Gerrit refuse the change.
  const args = ['push', '--porcelain', '--no-follow-tags', '--recurse-submodules=no'];
  if (!spec.verify) args.push('--no-verify');
  // git's HTTP helper ignores --no-thin.
  if (spec.withoutDeltas) args.splice(0, 1, '-c', 'pack.window=0', 'push', '--no-thin');
  args.push(...spec.options.map((option) => `--push-option=${option}`));
  args.push(...operandsOf(transfer), `${spec.commit}:${spec.ref}`);
  return repository.git.tryWrite(args, transferOptions(repository, transfer));
}

export function isShallow({ commonDir }: Repository): boolean {
  return existsSync(join(commonDir, 'shallow'));
}
