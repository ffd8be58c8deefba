import { rebaseWork } from '../../workflows/rebase-work/rebase-work.ts';
import type { CommandSpec } from '../command.ts';

export const command: CommandSpec = {
  description: "Run 'git rebase -i' over the pending commits, without moving them onto newer upstream work.",
  examples: [['gcr rebase-work', 'reorder, squash or split the commits of a stack']],
  async run({ context }) {
    await rebaseWork(context);
    return 0;
  },
};
