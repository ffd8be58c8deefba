import { PLAIN_LOG } from './commits.ts';
import { type Git, gitFailure } from './git.ts';
import { operationInProgress, type Repository } from './repository.ts';

/** Moves HEAD to `into` and merges `from`, stopping before the commit. Conflicts stay in the index. */
export async function beginMerge(repository: Repository, into: string, from: string): Promise<void> {
  const { git } = repository;
  await git.write(['reset', '-q', '--keep', into]);
  const args = ['merge', '-q', '--no-ff', '--no-commit', '--no-autostash', from];
  const result = await git.tryWrite(args);
  if (!git.runtime.dryRun && operationInProgress(repository) !== 'merge') throw gitFailure(args, result);
}

/** Makes a file as `commit` has it, or removes it if `commit` has none. */
export async function restoreFile(git: Git, commit: string, path: string): Promise<void> {
  const { status } = await git.tryWrite(['checkout', commit, '--', path]);
  if (status !== 0) await git.write(['rm', '-qf', '--ignore-unmatch', path]);
}

/** The commits that the merge brings in, as Go's merge messages list them. */
export function mergeList(git: Git, into: string, from: string): Promise<string> {
  return git.line([...PLAIN_LOG, '--format=+ %cd %h %s', '--date=short', `${into}..${from}`, '--']);
}
