import { pageDiff } from '../../git/diffs.ts';
import type { Context } from '../../services/project/context.ts';
import { openProject } from '../../services/project/project.ts';
import { pickOne, readStack } from '../../services/stack/stack.ts';

/** `gcr mail --diff`: git's own diff of what would be mailed, with the user's pager and colours. */
export async function showDiff(context: Context, revision: string | undefined): Promise<number> {
  const project = await openProject(context);
  const stack = await readStack(project);
  const { hash } = await pickOne(project, stack, revision, 'mail --diff');
  return (await pageDiff(project.git, stack.branchpoint, hash)) ? 0 : 1;
}
