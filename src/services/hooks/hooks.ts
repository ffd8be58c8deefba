import { lstatSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import { isForge, looksLikeGerrit, urlsOf } from '../../config/remotes.ts';
import { isTrue } from '../../model/git-config.ts';
import { readBytes, writeAtomically } from '../../system/files.ts';
import type { ProcessOptions } from '../../system/process.ts';
import type { Context } from '../project/context.ts';
import type { Project } from '../project/project.ts';
import { HOOK_MARK, HOOK_NAMES, type HookName, hookScript, LAUNCH_LINE, launchLine } from './scripts.ts';

export interface HookStatus {
  name: HookName;
  path: string;
  /** Whose hook is there. */
  owner: 'none' | 'gcr' | 'git-codereview' | 'gerrit' | 'other';
  /** For a stub of gcr's that starts another install of gcr or of Node: what it starts. */
  outdated?: string;
  /** The stub as it would be if it started this gcr. Lines that the user added stay. */
  refreshed: string;
}

function ownerOf(text: string): HookStatus['owner'] {
  if (text.includes(HOOK_MARK) || /\bgcr hook-invoke\b/.test(text)) return 'gcr';
  if (text.includes('git-codereview hook-invoke')) return 'git-codereview';
  return /Gerrit Code Review/i.test(text) ? 'gerrit' : 'other';
}

function statusOf(name: HookName, { hooksDir, context }: Project): HookStatus {
  const path = join(hooksDir, name);
  if (!lstatSync(path, { throwIfNoEntry: false }))
    return { name, path, owner: 'none', refreshed: hookScript(name, context) };
  const text = readBytes(path)?.toString() ?? '';
  const words = text.includes(HOOK_MARK) ? LAUNCH_LINE.exec(text)?.slice(1) : undefined;
  const paths = words?.map((word) => word.replace(/^'|'$/g, '').replaceAll(`'\\''`, "'"));
  // gcr and git-gcr are links to one script.
  const isOther = paths?.some(
    (other, at) => realPath(other) !== realPath(at ? context.self.script : context.self.node),
  );
  const refreshed = text.replace(LAUNCH_LINE, () => launchLine(name, context));
  return { name, path, owner: ownerOf(text), outdated: isOther ? words?.join(' ') : undefined, refreshed };
}

export function hookStatuses(project: Project): HookStatus[] {
  return HOOK_NAMES.map((name) => statusOf(name, project));
}

export function needsWriting({ owner, outdated }: HookStatus): boolean {
  return owner === 'none' || outdated !== undefined;
}

/** Whether git would run anything for this event but gcr's bare stub: another script, or a hook set in git config. */
export function hasOtherHook(project: Project, name: HookName): boolean {
  if (project.config.subsections('hook', 'event').some(([, event]) => event === name)) return true;
  const { owner, refreshed } = statusOf(name, project);
  return owner !== 'none' && refreshed !== hookScript(name, project.context);
}

/** Hooks and signing programs may need the terminal. */
export function hookOutput({ dialog }: Context): Pick<ProcessOptions, 'terminal' | 'onStderr'> {
  return dialog.hasTerminal ? { terminal: true } : { onStderr: (text) => dialog.say(text.trimEnd()) };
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

/** Writes the hooks that are missing or outdated, and never replaces another's. Returns those written. */
export function installHooks(project: Project, hooks = hookStatuses(project).filter(needsWriting)): HookStatus[] {
  const { context } = project;
  for (const { path, outdated, refreshed } of hooks) {
    context.trace(`${outdated ? 'refresh' : 'install'} ${path}`);
    if (!context.dryRun) writeAtomically(realPath(path), refreshed, outdated ? statSync(path).mode : 0o755);
  }
  return hooks;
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

/**
 * Installs the hooks on first use in a Gerrit repository, and refreshes gcr's own.
 * `mayAsk` allows one quick request to an unknown server.
 */
export async function ensureHooks(project: Project, { mayAsk = true } = {}): Promise<void> {
  const { context, settings, remote } = project;
  if (context.dryRun || !remote || !isTrue(settings.value('hooks') ?? 'on') || hooksAreShared(project)) return;
  // A hook that is a link may lead to a file that is tracked or shared.
  const wanted = hookStatuses(project).filter(
    (hook) => hook.owner === 'none' || (hook.outdated && lstatSync(hook.path).isFile()),
  );
  const ask = async (): Promise<boolean> =>
    mayAsk && /^https?:/.test(remote.serverUrl) && (await import('../server/connection.ts')).answersAsGerrit(project);
  const mayAdd = wanted.some(({ owner }) => owner === 'none') && (usesGerrit(project) ?? (await ask()));
  try {
    installHooks(
      project,
      wanted.filter(({ outdated }) => outdated || mayAdd),
    );
  } catch (error) {
    context.dialog.warn(`cannot install the git hooks: ${(error as Error).message}`);
  }
}
