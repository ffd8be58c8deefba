// The index, and `git commit`.
import type { ProcessOptions } from '../system/process.ts';
import { type Git, HOOKS_DONE } from './git.ts';
import type { Repository } from './repository.ts';

export function stageTracked(git: Git, except: string[] = []): Promise<void> {
  return git.write(['add', '-u', ...except.map((path) => `:(exclude,literal)${path}`)]);
}

/** As `git add`: folders and deleted files too. */
export function stageFiles(git: Git, paths: string[]): Promise<void> {
  const args = ['--literal-pathspecs', 'add', '--pathspec-from-file=-', '--pathspec-file-nul'];
  return git.write(args, { input: paths.join('\0') });
}

export async function stagePaths(git: Git, paths: string[]): Promise<void> {
  if (paths.length > 0) await git.write(['update-index', '--add', '--', ...paths]);
}

/** Makes the index hold `tree`. Unlike read-tree, reset keeps the files outside a sparse checkout marked as such. */
export function resetIndex(git: Git, tree: string): Promise<void> {
  return git.write(['reset', '-q', tree, '--', '.']);
}

/** Makes the index and the files hold `tree`. What they held is gone. */
export function resetFiles(git: Git, tree: string): Promise<void> {
  return git.write(['read-tree', '--reset', '-u', '--no-recurse-submodules', tree]);
}

function diffIndex(git: Git, base: string, all: boolean, ...flags: string[]): Promise<string> {
  return git.read(['diff-index', ...(all ? [] : ['--cached']), ...flags, base, '--']);
}

export async function hasStagedModifications(git: Git, base: string): Promise<boolean> {
  return (await diffIndex(git, base, false, '--name-only', '--diff-filter=M')) !== '';
}

/** What a commit on `base` would touch; `all` is as in `git commit -a`. */
export async function pathsToCommit(git: Git, base: string, all: boolean): Promise<string[]> {
  return (await diffIndex(git, base, all, '--name-only', '-z')).split('\0').filter(Boolean);
}

export function patchToCommit(git: Git, base: string, all: boolean): Promise<string> {
  return diffIndex(git, base, all, '-p');
}

/** "Name <address> seconds zone". */
export function committerIdent(git: Git): Promise<string> {
  return git.line(['var', 'GIT_COMMITTER_IDENT']);
}

export interface CommitFlags {
  amend: boolean;
  all: boolean;
  verify: boolean;
}

/** Commits with the message in `file`, as it is. False if git or a hook refused. */
export async function commitFromFile(
  { git, config }: Repository,
  file: string,
  { amend, all, verify }: CommitFlags,
  output: Pick<ProcessOptions, 'terminal' | 'onStderr'>,
): Promise<boolean> {
  const args = ['commit', '-q', '--allow-empty', '--cleanup=verbatim'];
  // The message is UTF-8, whatever the user's own commits are labelled.
  if (config.get('i18n.commitencoding')) args.unshift('-c', 'i18n.commitEncoding=UTF-8');
  if (amend) args.push('--amend');
  if (all) args.push('--all');
  if (!verify) args.push('--no-verify');
  return (await git.tryWrite([...args, '-F', file], { ...output, env: HOOKS_DONE })).status === 0;
}

export function concludeMerge(git: Git, message: string): Promise<void> {
  return git.write(['commit', '-q', '--cleanup=verbatim', '-F', '-'], { input: message, env: HOOKS_DONE });
}

export async function canRunHooks(git: Git): Promise<boolean> {
  return (await git.read(['--list-cmds=builtins'])).split(/\s/).includes('hook');
}

/** Runs the hook file and the hooks that git config sets for the event. False if one refused. */
export async function runHook(git: Git, event: string, args: string[], options: ProcessOptions): Promise<boolean> {
  const env = { ...HOOKS_DONE, GIT_EDITOR: ':', ...options.env };
  return (
    (await git.tryWrite(['hook', 'run', '--ignore-missing', event, '--', ...args], { ...options, env })).status === 0
  );
}
