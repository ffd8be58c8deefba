import { stageTracked } from '../../git/staging.ts';
import type { Commit } from '../../model/commit.ts';
import { type HookOptions, runMessageHooks, treeAfterHooks } from '../../services/hooks/other-hooks.ts';
import type { Project } from '../../services/project/project.ts';
import { deltaBetween } from '../../services/stack/edits.ts';
import { rebuildWithGains } from '../../services/stack/fold.ts';
import { keepRewrite } from '../../services/stack/rewrite.ts';
import type { Stack } from '../../services/stack/stack.ts';

/** Amends a commit below the top with the staged edits, and restacks those above. Returns its new hash. */
export async function amendBelow(
  project: Project,
  stack: Stack,
  target: Commit,
  typed: string,
  options: HookOptions,
): Promise<string> {
  const tree = await treeAfterHooks(project, options);
  const message = typed === target.message ? typed : await runMessageHooks(project, typed, options);
  const gains = new Map([[target.hash, [await deltaBetween(project.git, stack.head, tree)]]]);
  const commits = await rebuildWithGains(project, stack, gains, new Map([[target.hash, { message }]]));
  const prepare = options.all ? () => stageTracked(project.git) : undefined;
  await keepRewrite(project, stack, { command: 'change --into', kind: 'commit', commits, gains, tree, prepare });
  return commits[stack.commits.indexOf(target)]?.hash ?? stack.head;
}
