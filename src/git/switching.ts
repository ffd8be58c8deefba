import { GcrError } from '../model/errors.ts';
import type { Git } from './git.ts';

async function checkout(git: Git, args: string[]): Promise<void> {
  try {
    await git.write(['checkout', '-q', '--no-overwrite-ignore', ...args, '--']);
  } catch (error) {
    if (error instanceof GcrError && error.next.length === 0) {
      error.next.push(
        "If edits are in the way, commit them with 'gcr change -a' or run 'git stash -u'.",
        'If ignored files are, move them aside.',
      );
    }
    throw error;
  }
}

export function switchTo(git: Git, branch: string): Promise<void> {
  return checkout(git, [branch]);
}

export function switchToNew(git: Git, branch: string, start: string): Promise<void> {
  return checkout(git, ['--no-track', '-b', branch, start]);
}

export function detachAt(git: Git, commit: string): Promise<void> {
  return checkout(git, ['--detach', commit]);
}
