import { describeCommit } from '../../model/commit.ts';
import { reland } from '../../workflows/reland/reland.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '<change>',
  description: 'Start a branch with a copy of a change that was merged and then reverted. It gets a new Change-Id.',
  options: [{ flags: '--name <branch>', help: 'name the local branch' }],
  examples: [['gcr reland 12345', 'make change 12345 again, on the latest code']],
  async run({ args: [change = ''], flags, context, terminal }) {
    const picked = await reland(context, change, flags.name);
    if (!picked) return 0;
    terminal.print(describeCommit(picked.commit));
    context.dialog.say(
      "Mend what it was reverted for, say so in the message with 'gcr change -a', then run 'gcr mail'.",
    );
    return 0;
  },
});
