import { existsSync } from 'node:fs';
import { type Conventions, conventionsOf } from '../../config/profile.ts';
import { chooseReviewRemote, type ReviewRemote } from '../../config/review-remote.ts';
import { loadSettings, type Settings } from '../../config/settings.ts';
import { Git } from '../../git/git.ts';
import { NotARepository, openRepository, type Repository, readConfig } from '../../git/repository.ts';
import { SYNC_STATE, statePath } from '../../journal/store.ts';
import { GcrError } from '../../model/errors.ts';
import type { GitConfig } from '../../model/git-config.ts';
import { detachedTarget } from '../server/detached-target.ts';
import type { NamedBranch } from '../server/records.ts';
import type { Context } from './context.ts';

/** What is known even outside a repository. */
export interface Workspace {
  context: Context;
  git: Git;
  config: GitConfig;
  settings: Settings;
  conventions: Conventions;
}

/** A repository together with its settings. A snapshot: open it again after moving HEAD. */
export interface Project extends Workspace, Repository {
  /** Where changes are mailed. */
  remote: ReviewRemote | undefined;
  /** The server branch for HEAD, where a download or a flag has settled it. */
  target?: NamedBranch;
  /** When the snapshot was begun, as Date.now() gives it. */
  openedAt: number;
}

export async function openProject(context: Context, options?: { withBase: boolean }): Promise<Project> {
  const openedAt = Date.now();
  const stored = await openRepository(context, options);
  const isSyncing = existsSync(statePath(stored, SYNC_STATE));
  const repository = isSyncing ? (await import('../syncing/foresight.ts')).asAfterSync(stored) : stored;
  const { config, head } = repository;
  const settings = loadSettings(repository.root, config);
  const remote = chooseReviewRemote(config, settings, config.get(`branch.${head.branch}.remote`));
  const target = await detachedTarget(repository);
  return { ...repository, context, settings, remote, target, openedAt, conventions: conventionsOf(settings, remote) };
}

/** For commands that also work outside a repository. */
export async function openWorkspace(context: Context): Promise<Workspace | Project> {
  try {
    return await openProject(context);
  } catch (error) {
    if (!(error instanceof NotARepository)) throw error;
  }
  const git = new Git(context);
  const config = await readConfig(git);
  const settings = loadSettings(context.cwd, config);
  return { context, git, config, settings, conventions: conventionsOf(settings, undefined, true) };
}

export function isProject(workspace: Workspace): workspace is Project {
  return 'root' in workspace;
}

export function requireRemote({ remote }: Project): ReviewRemote {
  if (remote) return remote;
  throw new GcrError('this repository has no remote', {
    why: 'gcr finds the Gerrit server, and what is already on it, through the remote.',
    next: "Run 'git remote add origin URL' with the project's Gerrit URL, then 'git fetch origin'.",
  });
}
