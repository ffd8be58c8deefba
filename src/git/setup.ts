import type { SimpleGit } from 'simple-git';
import { GcrError, interruption } from '../model/errors.ts';
import { printableUrl } from '../model/remote-url.ts';
import { shellQuote } from '../model/words.ts';
import { type Git, gitFailure } from './git.ts';

export interface GitVersion {
  major: number;
  minor: number;
  text: string;
}

export type ConfigScope = 'local' | 'global';

async function withSimpleGit<T>({ runtime, cwd }: Git, verb: string, use: (git: SimpleGit) => Promise<T>): Promise<T> {
  const { simpleGit } = await import('simple-git');
  // Settings passed through the environment are in no file, so they have no bearing on these commands.
  const kept = Object.entries(runtime.env).filter(
    ([name]) => !/^GIT_CONFIG_(?:PARAMETERS|COUNT|KEY_|VALUE_)/.test(name),
  );
  const git = simpleGit({
    baseDir: cwd,
    abort: runtime.signal,
    // It would otherwise drop the user's GIT_* variables, and take a silent failure for a success.
    allowEnvironment: kept.map(([name]) => name),
    errors: (error, { exitCode }) => error ?? (exitCode === 0 ? undefined : new Error(`exit status ${exitCode}`)),
    allowConfig: ['user.*', 'alias.*', 'credential.*', 'remote.*'],
  });
  try {
    return await use(git.env(Object.fromEntries(kept)));
  } catch (error) {
    if (runtime.signal.aborted) throw interruption();
    throw gitFailure([verb], { stderr: (error as Error).message, stdout: Buffer.alloc(0) });
  }
}

/** Shown under -v, and only shown under -n, like every write. */
async function write(git: Git, shown: string[], use: (git: SimpleGit) => Promise<unknown>): Promise<void> {
  git.runtime.trace(['git', ...shown.map(printableUrl)].map(shellQuote).join(' '));
  if (!git.runtime.dryRun) await withSimpleGit(git, shown[0] ?? '', use);
}

export async function readGitVersion(git: Git): Promise<GitVersion> {
  const { major, minor, patch, installed } = await withSimpleGit(git, 'version', (simple) => simple.version());
  if (installed) return { major, minor, text: `${major}.${minor}.${patch}` };
  throw new GcrError('git was not found', { next: 'Install git and put it on your PATH.' });
}

export async function readRemoteNames(git: Git): Promise<string[]> {
  return (await withSimpleGit(git, 'remote', (simple) => simple.getRemotes())).map(({ name }) => name);
}

export function setConfig(git: Git, scope: ConfigScope, key: string, value: string): Promise<void> {
  const args = ['config', `--${scope}`, '--replace-all', key, value];
  return write(git, args, (simple) => simple.raw(args));
}

/** Adds a value to a setting that may have several. */
export function appendConfig(git: Git, scope: ConfigScope, key: string, value: string): Promise<void> {
  return write(git, ['config', `--${scope}`, '--add', key, value], (simple) =>
    simple.addConfig(key, value, true, scope),
  );
}

export function addRemote(git: Git, name: string, url: string): Promise<void> {
  return write(git, ['remote', 'add', '--', name, url], (simple) => simple.remote(['add', '--', name, url]));
}
