// What doctor and setup ask of git. Nobody feels simple-git's start-up in these commands.
import type { Git, GitOptions } from './git.ts';

export interface GitVersion {
  major: number;
  minor: number;
  text: string;
}

export type ConfigScope = 'local' | 'global';

const UNHURRIED: GitOptions = { simpleGit: {} };

export async function readGitVersion(git: Git): Promise<GitVersion> {
  const [text = '', major, minor] = /(\d+)\.(\d+)\.\d+/.exec(await git.read(['--version'], UNHURRIED)) ?? [];
  return { major: Number(major), minor: Number(minor), text };
}

export async function readRemoteNames(git: Git): Promise<string[]> {
  return (await git.line(['remote'], UNHURRIED)).split('\n');
}

export function setConfig(git: Git, scope: ConfigScope, key: string, value: string): Promise<void> {
  return git.write(['config', `--${scope}`, '--replace-all', key, value], UNHURRIED);
}

/** Adds a value to a setting that may have several. */
export function appendConfig(git: Git, scope: ConfigScope, key: string, value: string): Promise<void> {
  return git.write(['config', `--${scope}`, '--add', key, value], UNHURRIED);
}

export function addRemote(git: Git, name: string, url: string): Promise<void> {
  return git.write(['remote', 'add', '--', name, url], UNHURRIED);
}
