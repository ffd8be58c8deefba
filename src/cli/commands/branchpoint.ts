import { openProject } from '../../services/project/project.ts';
import { findBranchpoint } from '../../services/stack/stack.ts';
import { mentionAssumedUpstream, requireUpstream } from '../../services/stack/upstream.ts';
import type { CommandSpec } from '../command.ts';

export const command: CommandSpec = {
  description: 'Print the hash of the newest commit that this branch shares with its upstream.',
  examples: [['git diff $(gcr branchpoint)', 'show all pending work']],
  async run({ context, terminal }) {
    const project = await openProject(context, { withBase: true });
    const upstream = requireUpstream(project);
    mentionAssumedUpstream(project, upstream);
    terminal.print(await findBranchpoint(project, upstream));
    return 0;
  },
};
