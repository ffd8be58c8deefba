import { describeCommit } from '../../model/commit.ts';
import { reword } from '../../workflows/reword/reword.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '[rev...]',
  description: 'Edit the messages of the named pending commits, or of all. The index and the files are not touched.',
  examples: [
    ['gcr reword', 'edit every pending message'],
    ['gcr reword HEAD~2', 'edit one message lower in the stack'],
  ],
  async run({ args, context }) {
    const reworded = await reword(context, args);
    for (const commit of reworded) context.dialog.say(`Reworded ${describeCommit(commit)}`);
    if (reworded.length === 0 && !context.dryRun) context.dialog.say('No message was changed.');
    return 0;
  },
});
