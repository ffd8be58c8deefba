import type { Commit } from '../../model/commit.ts';
import { isRewrite, type Report } from '../../model/finding.ts';
import type { Project } from '../project/project.ts';
import { readStack } from '../stack/stack.ts';
import type { MendedCommit } from './fix.ts';
import { type CheckOptions, scopeOf } from './scope.ts';

/**
 * On a terminal, shows the rewrites that `report` holds, compiled already, and applies them on a yes. Undefined when
 * nothing changed. Call it under the lock.
 */
export async function offerRewrites(
  project: Project,
  commits: Commit[],
  { findings }: Report,
  options: CheckOptions,
  show: (mended: MendedCommit[]) => void,
): Promise<{ project: Project; commits: Commit[] } | undefined> {
  const { dialog, dryRun } = project.context;
  const only = [...new Set(findings.filter(isRewrite).map(({ rule }) => rule))];
  if (only.length === 0 || !dialog.canAsk || dryRun || options.unsafe) return undefined;
  const { fixCommits } = await import('./fix.ts');
  const scope = await scopeOf(project, { kind: 'commits', commits, pending: true }, { ...options, only, unsafe: true });
  const result = await fixCommits(project, await readStack(project), scope, commits, (mended) => {
    show(mended);
    return dialog.confirm('This rewrite compiles. Apply it?', true);
  });
  if (result.mended.length === 0) return undefined;
  dialog.say("The rewrite is in the change; 'gcr undo' takes it back.");
  return result;
}
