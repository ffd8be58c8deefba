import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { usageError } from '../../model/errors.ts';
import type { Context } from '../../services/project/context.ts';
import { stagedFilesAreClean } from './staged.ts';

async function requireFormattedIndex(context: Context): Promise<void> {
  const isAtTop = existsSync(join(context.cwd, '.git'));
  if (isAtTop && context.env.GIT_GOFMT_HOOK !== 'off' && (await stagedFilesAreClean(context))) return;
  const [{ openProject }, { requireFormatted }, { emptyTree }] = await Promise.all([
    import('../../services/project/project.ts'),
    import('../../services/hooks/format-gate.ts'),
    import('../../git/trees.ts'),
  ]);
  const project = await openProject(context);
  const base = project.head.commit ?? (await emptyTree(project.git));
  await requireFormatted(project, { base, all: false });
}

/** Does the work of one git hook. A hook that gcr has no work for succeeds, as with git-codereview. */
export async function invokeHook(context: Context, hook: string, [file]: string[]): Promise<void> {
  if (context.env.GCR_HOOKS_DONE) return;
  if (hook === 'pre-commit') await requireFormattedIndex(context);
  if (hook !== 'commit-msg') return;
  if (!file) throw usageError('commit-msg needs the message file', "Run 'gcr hook-invoke commit-msg FILE'.");
  await (await import('./commit-msg.ts')).finishMessageFile(context, resolve(context.cwd, file));
}
