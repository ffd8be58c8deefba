import type { Context } from '../../services/project/context.ts';
import { openProject } from '../../services/project/project.ts';
import { findBranchpoint } from '../../services/stack/stack.ts';
import { mentionAssumedUpstream, requireUpstream } from '../../services/stack/upstream.ts';

export async function branchpoint(context: Context): Promise<string> {
  const project = await openProject(context, { withBase: true });
  const upstream = requireUpstream(project);
  mentionAssumedUpstream(project, upstream);
  return findBranchpoint(project, upstream);
}
