import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { GitConfig } from '../model/git-config.ts';
import type { Runtime } from '../system/runtime.ts';
import { findCommit } from './commits.ts';
import { Git, gitFailure } from './git.ts';
import { BASE_QUESTION, parseRefState, REF_QUESTIONS, type RefState } from './ref-state.ts';
import { BRANCHES } from './refs.ts';

export interface RepositoryPaths {
  root: string;
  /** This work tree's own git folder. */
  gitDir: string;
  /** The folder that linked work trees share. */
  commonDir: string;
  hooksDir: string;
}

/** The repository as it stood when the command began. */
export interface Repository extends RepositoryPaths, RefState {
  /** Runs at the top of the work tree. */
  git: Git;
  config: GitConfig;
}

export class NotARepository extends GcrError {
  constructor() {
    super('this folder is not inside a git work tree', {
      next: "Change to your clone of the project, or make one with 'git clone URL'.",
    });
  }
}

export async function readConfig(git: Git): Promise<GitConfig> {
  const listing = await git.read(['config', '--list', '-z']);
  const inInstallation = /((?:^|\0)http\.[^\n\0]*\n)%\(prefix\)\//g;
  if (listing.search(inInstallation) < 0) return new GitConfig(listing);
  // Only git knows where it is installed, and gcr opens the files that http.* names.
  const prefix = await git.line(['-c', 'gcr.prefix=%(prefix)/', 'config', '--type=path', 'gcr.prefix']);
  return new GitConfig(listing.replace(inInstallation, (_, key) => key + prefix));
}

const WHERE = ['--show-toplevel', '--git-dir', '--git-common-dir', '--git-path', 'hooks'];

/**
 * A process costs more than any question, so one rev-parse says where the repository is and lists its refs, while
 * another git reads the settings. With `withBase`, it also finds where HEAD left the branch that git tracks.
 */
export async function openRepository(runtime: Runtime, { withBase = false } = {}): Promise<Repository> {
  const here = new Git(runtime);
  const args = ['rev-parse', ...WHERE, ...REF_QUESTIONS, ...(withBase ? [BASE_QUESTION] : [])];
  const [answer, config] = await Promise.all([here.tryRead(args), readConfig(here)]);
  const [root, gitDir, commonDir, hooksDir, ...rest] = answer.stdout.toString().split('\n');
  if (!root || !gitDir || !commonDir || !hooksDir) {
    throw /not a git repository|work tree/.test(answer.stderr) ? new NotARepository() : gitFailure(args, answer);
  }
  const state = parseRefState(rest);
  if (!state.head.commit) state.head.branch = (await here.line(['symbolic-ref', 'HEAD'])).slice(BRANCHES.length);
  return {
    ...state,
    git: new Git(runtime, root),
    root: resolve(root),
    gitDir: resolve(runtime.cwd, gitDir),
    commonDir: resolve(runtime.cwd, commonDir),
    hooksDir: resolve(runtime.cwd, hooksDir),
    config,
  };
}

export type Operation = 'rebase' | 'am' | 'merge' | 'cherry-pick' | 'revert';

// REBASE_HEAD is not among them: git leaves it behind after some finished rebases.
const MARKERS: [string, Operation][] = [
  ['rebase-merge', 'rebase'],
  ['rebase-apply/applying', 'am'],
  ['rebase-apply', 'rebase'],
  ['MERGE_HEAD', 'merge'],
  ['CHERRY_PICK_HEAD', 'cherry-pick'],
  ['REVERT_HEAD', 'revert'],
];

/** With reftable these are refs, which only git can read. */
const MARKER_REFS = MARKERS.slice(-2);

/** By the files in the git folder, which is all that tells of a rebase or merge. */
export function operationInProgress({ gitDir }: RepositoryPaths): Operation | undefined {
  return MARKERS.find(([marker]) => existsSync(join(gitDir, marker)))?.[1];
}

export async function anyOperationInProgress(repository: Repository): Promise<Operation | undefined> {
  const operation = operationInProgress(repository);
  if (operation || (repository.config.get('extensions.refstorage') ?? 'files') === 'files') return operation;
  const commits = await Promise.all(MARKER_REFS.map(([ref]) => findCommit(repository.git, ref)));
  return MARKER_REFS.find((_, at) => commits[at])?.[1];
}
