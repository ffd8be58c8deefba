import type { Transfer } from '../../git/transfer.ts';
import type { Context } from '../project/context.ts';

/** Runs a fetch or a push under a line of progress. */
export async function withProgress<T>(
  { dialog }: Context,
  text: string,
  run: (how: Pick<Transfer, 'hasTerminal' | 'onProgress'>) => Promise<T>,
): Promise<T> {
  const { hasTerminal } = dialog;
  const progress = dialog.progress(text);
  const onProgress = (fraction: number): void => progress.update(text, fraction);
  return run({ hasTerminal, onProgress: hasTerminal ? onProgress : undefined }).finally(progress.done);
}
