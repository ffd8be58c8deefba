import { rebaseWork } from '../../workflows/rebase-work/rebase-work.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description: "Run 'git rebase -i' over the pending commits, without moving them onto newer upstream work.",
  examples: [['gcr rebase-work', 'reorder, squash or split the commits of a stack']],
  async run({ context }) {
    await rebaseWork(context);
    return 0;
  },
});
