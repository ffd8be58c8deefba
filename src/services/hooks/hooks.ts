import { lstatSync, realpathSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { isForge, looksLikeGerrit, urlsOf } from '../../config/remotes.ts';
import { isTrue } from '../../model/git-config.ts';
import { readBytes, writeAtomically } from '../../system/files.ts';
import type { Project } from '../project/project.ts';
import { HOOK_MARK, HOOK_NAMES, type HookName, hookScript } from './scripts.ts';

export interface HookStatus {
  name: HookName;
  path: string;
  /** Whose hook is there. */
  owner: 'none' | 'gcr' | 'git-codereview' | 'gerrit' | 'other';
}

function ownerOf(path: string): HookStatus['owner'] {
  if (!lstatSync(path, { throwIfNoEntry: false })) return 'none';
  const text = readBytes(path)?.toString() ?? '';
  if (text.includes(HOOK_MARK) || /\bgcr hook-invoke\b/.test(text)) return 'gcr';
  if (text.includes('git-codereview hook-invoke')) return 'git-codereview';
  return /Gerrit Code Review/i.test(text) ? 'gerrit' : 'other';
}

export function hookStatuses({ hooksDir }: Project): HookStatus[] {
  return HOOK_NAMES.map((name) => ({ name, path: join(hooksDir, name), owner: ownerOf(join(hooksDir, name)) }));
}

/** True when both hooks are exactly gcr's stubs, and not scripts that call gcr among other things. */
export function hasOnlyOwnHooks({ hooksDir, context }: Project): boolean {
  return HOOK_NAMES.every((name) => readBytes(join(hooksDir, name))?.toString() === hookScript(name, context));
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/** True when the hooks folder lies outside the git folder: other repositories may use it, or this one track it. */
export function hooksAreShared({ hooksDir, commonDir }: Project): boolean {
  const path = relative(realPath(commonDir), realPath(hooksDir));
  return path.startsWith('..') || isAbsolute(path);
}

/** Writes the hooks that are missing, and never replaces one. Returns those written. */
export function installHooks(project: Project): HookStatus[] {
  const { context } = project;
  const missing = hookStatuses(project).filter(({ owner }) => owner === 'none');
  for (const { name, path } of missing) {
    context.trace(`install ${path}`);
    if (!context.dryRun) writeAtomically(path, hookScript(name, context), 0o755);
  }
  return missing;
}

/** Whether this repository is reviewed on Gerrit; undefined when nothing on this machine tells. */
export function usesGerrit({ settings, remote, refs, conventions }: Project): boolean | undefined {
  const setting = settings.value('gerrit');
  if (setting) return isTrue(setting);
  if (!remote) return undefined;
  if (looksLikeGerrit(remote) || settings.gitreview.has('host')) return true;
  if ([...refs.keys()].some((ref) => ref.startsWith('refs/gcr/mailed/'))) return true;
  if (conventions.profile === 'go') return undefined;
  return urlsOf(remote).every(isForge) ? false : undefined;
}

/** Installs the hooks on first use in a Gerrit repository. `mayAsk` allows one quick request to an unknown server. */
export async function ensureHooks(project: Project, { mayAsk = true } = {}): Promise<void> {
  const { context, settings, remote } = project;
  if (context.dryRun || !remote || !isTrue(settings.value('hooks') ?? 'on') || hooksAreShared(project)) return;
  if (hookStatuses(project).every(({ owner }) => owner !== 'none')) return;
  const ask = async (): Promise<boolean> =>
    mayAsk && /^https?:/.test(remote.pushUrl) && (await import('../server/connection.ts')).answersAsGerrit(project);
  if (!(usesGerrit(project) ?? (await ask()))) return;
  try {
    installHooks(project);
  } catch (error) {
    context.dialog.warn(`cannot install the git hooks: ${(error as Error).message}`);
  }
}
