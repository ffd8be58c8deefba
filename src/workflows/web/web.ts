import type { Context } from '../../services/project/context.ts';
import { openProject } from '../../services/project/project.ts';
import { findTargets } from '../../services/review/target.ts';

/** The page of the named change, or of the top one. */
export async function pageOf(context: Context, typed: string | undefined): Promise<string> {
  return (await findTargets(await openProject(context), typed)).at(-1)?.change.url ?? '';
}
