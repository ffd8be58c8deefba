import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { GcrError } from '../model/errors.ts';
import { withoutComments } from '../model/message-form.ts';
import { listFolder, readBytes, writeAtomically } from '../system/files.ts';
import type { Environment } from '../system/runtime.ts';
import { withScratchFolder } from '../system/scratch.ts';
import { PLAIN_LOG } from './commits.ts';
import { type Git, gitFailure, HOOKS_DONE } from './git.ts';
import { BRANCHES } from './refs.ts';
import type { RepositoryPaths } from './repository.ts';

const OWN_TODO = ['autoSquash=false', 'updateRefs=false', 'missingCommitsCheck=ignore', 'rebaseMerges=false'];

export interface RebaseResult {
  ok: boolean;
  /** git would not go on because of unstaged edits. */
  wantsStaging: boolean;
  /** Files whose conflicts rerere has resolved and staged. */
  autoResolved: string[];
  failure: GcrError;
}

async function rebase(git: Git, args: string[], commentMark?: string, env?: Environment): Promise<RebaseResult> {
  const settings = OWN_TODO.map((setting) => `rebase.${setting}`);
  if (commentMark) settings.push(`core.commentChar=${commentMark}`);
  const command = [...settings.flatMap((setting) => ['-c', setting]), 'rebase', ...args];
  const result = await git.tryWrite(command, { env: { ...HOOKS_DONE, GIT_EDITOR: 'true', LANGUAGE: 'en', ...env } });
  const wantsStaging = `${result.stdout}${result.stderr}`.includes('git add');
  const autoResolved = Array.from(
    result.stderr.matchAll(/Staged '(.*)' using previous resolution/g),
    ([, path = '']) => path,
  );
  return { ok: result.status === 0, wantsStaging, autoResolved, failure: gitFailure(command, result) };
}

export interface Replay {
  head: string;
  onto: string;
  todo: string[];
  commentMark?: string;
}

/** Runs a given list with git's own rebase, so that git's commands work on a conflict too. */
export function replay(git: Git, { head, onto, todo, commentMark }: Replay): Promise<RebaseResult> {
  return withScratchFolder((folder) => {
    const file = join(folder, 'todo');
    writeFileSync(file, `${guardFixups(todo).join('\n')}\n`);
    const keepEmpty = todo.some((line) => line.startsWith('fixup '));
    const args = ['-q', '-i', '--autostash', `--empty=${keepEmpty ? 'keep' : 'drop'}`, '--onto', onto, head];
    return rebase(git, args, commentMark, { GIT_SEQUENCE_EDITOR: 'cp "$GCR_TODO"', GCR_TODO: file });
  });
}

export function resumeRebase(git: Git, verb: 'continue' | 'abort', commentMark?: string): Promise<RebaseResult> {
  return rebase(git, [`--${verb}`], commentMark);
}

/** Ends a rebase and moves nothing. git puts the edits that it had set aside on the stash. */
export function quitRebase(git: Git): Promise<void> {
  return git.write(['rebase', '--quit']);
}

/** Hands the terminal to `git rebase -i`. False if that failed or met a conflict. */
export async function rebaseInteractively(git: Git, base: string): Promise<boolean> {
  return (await git.tryWrite(['rebase', '-i', base], { terminal: true })).status === 0;
}

/** A line for the list that writes HEAD's hash to a file in the git folder. */
export function noteHeadStep(path: string): string {
  return `exec git rev-parse HEAD >"$(git rev-parse --git-path ${path})"`;
}

/** A pick that is skipped or resolved to nothing leaves no commit, and its fixups would go into the one below. */
function guardFixups(todo: string[]): string[] {
  return todo.flatMap((line, at) => {
    if (!line.startsWith('pick ') || !todo[at + 1]?.startsWith('fixup ')) return line;
    const isMade = 'test $(git rev-parse HEAD) != $(git rev-parse refs/rewritten/gcr-below)';
    return ['label gcr-below', line, `exec ${isMade} || git commit -q --allow-empty -C ${line.slice('pick '.length)}`];
  });
}

export async function stoppedSubject(git: Git): Promise<string> {
  return (await git.tryRead([...PLAIN_LOG, '-1', '--format=%s', 'REBASE_HEAD', '--'])).stdout.toString().trim();
}

function stateFile({ gitDir }: RepositoryPaths, name: string): string {
  return join(gitDir, 'rebase-merge', name);
}

function rebasedIn(gitDir: string): string[] {
  return ['rebase-merge', 'rebase-apply'].flatMap(
    (state) =>
      readBytes(join(gitDir, state, 'head-name'))
        ?.toString()
        .trim() ?? [],
  );
}

/** The branch that this work tree is rebasing. HEAD is detached until that ends. */
export function branchBeingRebased({ gitDir }: RepositoryPaths): string | undefined {
  return rebasedIn(gitDir)
    .find((ref) => ref.startsWith(BRANCHES))
    ?.slice(BRANCHES.length);
}

/** The full names of the branches that any work tree is rebasing. git lists such a work tree as detached. */
export function branchesBeingRebased({ commonDir }: RepositoryPaths): string[] {
  const linked = join(commonDir, 'worktrees');
  return [commonDir, ...listFolder(linked).map((name) => join(linked, name))].flatMap(rebasedIn);
}

/** A stop that the rebase's list asked for, with `edit` or `break`. */
export interface EditStop {
  /** At `edit`, the commit as it was applied. */
  commit: string | undefined;
  branch: string | undefined;
}

export function readEditStop(paths: RepositoryPaths): EditStop | undefined {
  const [done, commit] = ['done', 'amend'].map((name) => readBytes(stateFile(paths, name))?.toString().trim());
  const [verb = ''] = done?.split('\n').at(-1)?.split(' ') ?? [];
  const branch = branchBeingRebased(paths);
  if (verb === 'break' || verb === 'b') return { commit: undefined, branch };
  // Without the `amend` file, the commit has met a conflict and is not made yet.
  return (verb === 'edit' || verb === 'e') && commit ? { commit, branch } : undefined;
}

/** git sets the uncommitted edits aside before it runs the pre-rebase hook, and some versions leave it at that. */
export function neverBegan(paths: RepositoryPaths): boolean {
  return existsSync(stateFile(paths, '')) && !existsSync(stateFile(paths, 'head-name'));
}

export function forgetRebase(paths: RepositoryPaths): void {
  rmSync(stateFile(paths, ''), { recursive: true });
}

/** The rebase stopped for Ctrl-C or a kill, not for a conflict. */
export function wasCutShort(paths: RepositoryPaths): boolean {
  return !existsSync(stateFile(paths, 'stopped-sha'));
}

/** The step that git began last, unless git has put it back on the list. */
export function lastStep(paths: RepositoryPaths): { verb: string; hash: string } | undefined {
  const [done = '', todo = ''] = ['done', 'git-rebase-todo'].map((name) =>
    readBytes(stateFile(paths, name))?.toString(),
  );
  const [step, verb, hash] = /^(pick|fixup) (\w+)/.exec(done.trimEnd().split('\n').at(-1) ?? '') ?? [];
  return step && verb && hash && !todo.startsWith(step) ? { verb, hash } : undefined;
}

export function putStepBack(paths: RepositoryPaths, { verb, hash }: { verb: string; hash: string }): void {
  const file = stateFile(paths, 'git-rebase-todo');
  writeAtomically(file, `${verb} ${hash}\n${readBytes(file) ?? ''}`);
}

/** git's notes on a conflict, under a mark of gcr's choosing, would be kept by a plain `git rebase --continue`. */
export function dropStopComments(paths: RepositoryPaths, mark: string): void {
  const file = stateFile(paths, 'message');
  const message = readBytes(file)?.toString('latin1');
  if (message) writeFileSync(file, withoutComments(message, mark), 'latin1');
}

/** The commits that the rebase has yet to apply. */
export function commitsToCome(paths: RepositoryPaths): string[] {
  const todo = readBytes(stateFile(paths, 'git-rebase-todo'))?.toString() ?? '';
  return todo.match(/(?<=^\w+ )[0-9a-f]{40,64}\b/gm) ?? [];
}

/** At a conflict git keeps the commit's message in MERGE_MSG, which a reset, a stash or a checkout removes. */
export function wasResetAtConflict(paths: RepositoryPaths): boolean {
  return lastStep(paths) !== undefined && !existsSync(join(paths.gitDir, 'MERGE_MSG'));
}
