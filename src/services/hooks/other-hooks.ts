// Runs the commit hooks that are not gcr's, for commits that gcr builds without `git commit`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { snapshotTree, withIndexCopy, writeTree } from '../../git/checkout.ts';
import { canRunHooks, runHook } from '../../git/staging.ts';
import { GcrError } from '../../model/errors.ts';
import type { Environment } from '../../system/runtime.ts';
import { withScratchFolder } from '../../system/scratch.ts';
import type { Project } from '../project/project.ts';
import { hasOtherHook, hookOutput } from './hooks.ts';
import type { HookName } from './scripts.ts';

export interface HookOptions {
  all?: boolean;
  /** False skips every commit hook. */
  verify?: boolean;
}

function isDue(project: Project, name: HookName, { verify }: HookOptions): boolean {
  return verify !== false && !project.context.dryRun && hasOtherHook(project, name);
}

async function requireConsent(project: Project, name: HookName, args: string[], env?: Environment): Promise<void> {
  const { git, context } = project;
  if (!(await canRunHooks(git)))
    return context.dialog.warn(`the ${name} hook was not run, which needs git 2.36 or later.`);
  if (await runHook(git, name, args, { ...hookOutput(context), env })) return;
  throw new GcrError(`the ${name} hook refused, so nothing was changed`, {
    next: 'Mend what it says above, then run the command again.',
  });
}

/** The tree that `git commit` would record, once the pre-commit hook has agreed to it or edited it. */
export async function treeAfterHooks(project: Project, options: HookOptions): Promise<string> {
  const { all = false } = options;
  if (!isDue(project, 'pre-commit', options)) return snapshotTree(project, { all });
  if (!all) return requireConsent(project, 'pre-commit', []).then(() => snapshotTree(project, { all }));
  return withIndexCopy(project, { all }, async (env) => {
    await requireConsent(project, 'pre-commit', [], env);
    return writeTree(project.git, env);
  });
}

/** The message as the commit-msg hook leaves it. */
export async function runMessageHooks(project: Project, message: string, options: HookOptions = {}): Promise<string> {
  if (!isDue(project, 'commit-msg', options)) return message;
  return withScratchFolder(async (folder) => {
    const file = join(folder, 'COMMIT_EDITMSG');
    writeFileSync(file, message);
    await requireConsent(project, 'commit-msg', [file]);
    return readFileSync(file, 'utf8');
  });
}
