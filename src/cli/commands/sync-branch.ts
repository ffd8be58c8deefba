import { continueSyncBranch, syncBranch } from '../../workflows/sync-branch/sync-branch.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description:
    'On a development branch, make the commit that merges in its parent branch. codereview.cfg names both, with the keys branch and parent-branch.',
  options: [
    { flags: '--continue', help: 'go on after resolving conflicts' },
    { flags: '--merge-back-to-parent', help: 'merge the other way, to end the development branch' },
  ],
  examples: [['gcr sync-branch', "bring the parent's commits into this development branch"]],
  async run({ flags, context }) {
    const merged = await (flags.continue
      ? continueSyncBranch(context)
      : syncBranch(context, flags.mergeBackToParent ?? false));
    if (merged && !context.dryRun) context.dialog.say("The merge is committed. Run 'gcr mail' to send it for review.");
    return 0;
  },
});
