import { Deadline } from '../../gerrit/deadline.ts';
import type { Transfer } from '../../git/transfer.ts';
import { ignoreFailure } from '../../model/errors.ts';
import type { Context } from '../project/context.ts';
import type { Project } from '../project/project.ts';

/** Runs a fetch or a push under a line of progress. */
export async function withProgress<T>(
  { dialog }: Context,
  text: string,
  run: (how: Pick<Transfer, 'hasTerminal' | 'onProgress'>) => Promise<T>,
): Promise<T> {
  const { hasTerminal } = dialog;
  const progress = dialog.progress(text, { mayPrompt: hasTerminal });
  const onProgress = (fraction: number): void => progress.update(text, fraction);
  return run({ hasTerminal, onProgress: hasTerminal ? onProgress : undefined }).finally(progress.done);
}

/** The credential that gcr already holds for `url`, for git to use too. Cookies git sends by itself. */
export async function knownSignIn(project: Project, url: string): Promise<Transfer['signedIn']> {
  const { sessionsOf } = await import('./sessions.ts');
  const credential = await sessionsOf(project).at(url).credential(new Deadline()).catch(ignoreFailure);
  const authorization = credential?.headers.authorization;
  return authorization ? { url, authorization } : undefined;
}
