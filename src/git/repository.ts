import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { GcrError } from '../model/errors.ts';
import { GitConfig } from '../model/git-config.ts';
import { inBackground } from '../model/lazy.ts';
import type { Runtime } from '../system/runtime.ts';
import { Git, gitFailure } from './git.ts';
import { BRANCHES } from './refs.ts';

export interface RepositoryPaths {
  root: string;
  /** This work tree's own git folder. */
  gitDir: string;
  /** The folder that linked work trees share. */
  commonDir: string;
  hooksDir: string;
}

export interface Head {
  /** Undefined before the first commit. */
  commit: string | undefined;
  /** The short name; undefined when detached. */
  branch: string | undefined;
}

/** The repository as it stood when the command began. */
export interface Repository extends RepositoryPaths {
  /** Runs at the top of the work tree. */
  git: Git;
  config: GitConfig;
  head: Head;
  /** Full name to hash: branches, remote branches, `.mailed` tags and refs/gcr/mailed. */
  refs: Map<string, string>;
  /** The targets of symbolic refs, such as refs/remotes/origin/HEAD. */
  links: Map<string, string>;
}

export class NotARepository extends GcrError {
  constructor() {
    super('this folder is not inside a git work tree', {
      next: "Change to your clone of the project, or make one with 'git clone URL'.",
    });
  }
}

export async function readConfig(git: Git): Promise<GitConfig> {
  return new GitConfig(await git.read(['config', '--list', '-z']));
}

const WHERE = ['rev-parse', '--show-toplevel', '--git-dir', '--git-common-dir', '--git-path', 'hooks'];
const REFS = ['refs/heads', 'refs/remotes', 'refs/tags/**/*.mailed', 'refs/gcr/mailed'];

export type RefState = Pick<Repository, 'head' | 'refs' | 'links'>;

async function listRefs(git: Git, patterns: string[]): Promise<RefState> {
  const listing = await git.read(['for-each-ref', '--format=%(HEAD)%(objectname) %(refname) %(symref)', ...patterns]);
  const state: RefState = { head: { commit: undefined, branch: undefined }, refs: new Map(), links: new Map() };
  for (const line of listing.split('\n')) {
    const [hash, name, target] = line.slice(1).split(' ');
    if (!hash || !name) continue;
    if (target) state.links.set(name, target);
    else state.refs.set(name, hash);
    if (line.startsWith('*')) state.head = { commit: hash, branch: name.slice(BRANCHES.length) };
  }
  return state;
}

/** HEAD and the refs as they are now. */
export async function readRefs(git: Git): Promise<RefState> {
  const state = await listRefs(git, REFS);
  state.head.commit ??= await git.line(['rev-parse', '--verify', 'HEAD']);
  return state;
}

/** Asks git three wide questions at once; most commands need little else. */
export async function openRepository(runtime: Runtime): Promise<Repository> {
  const here = new Git(runtime);
  const listing = inBackground(listRefs(here, REFS));
  const [where, config] = await Promise.all([here.tryRead([...WHERE, '--verify', '-q', 'HEAD']), readConfig(here)]);
  const [root, gitDir, commonDir, hooksDir, commit] = where.stdout.toString().split('\n');
  if (!root || !gitDir || !commonDir || !hooksDir) {
    throw /not a git repository|work tree/.test(where.stderr) ? new NotARepository() : gitFailure(WHERE, where);
  }
  const state = await listing;
  if (commit) state.head.commit ??= commit;
  else state.head.branch = (await here.line(['symbolic-ref', 'HEAD'])).slice(BRANCHES.length);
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

export function operationInProgress({ gitDir }: RepositoryPaths): Operation | undefined {
  return MARKERS.find(([marker]) => existsSync(join(gitDir, marker)))?.[1];
}
