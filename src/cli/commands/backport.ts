import { describeCommit } from '../../model/commit.ts';
import { type BackportOptions, backport } from '../../workflows/backport/backport.ts';
import { defineCommand } from '../command.ts';
import type { Supplies } from '../flags.ts';

export const command = defineCommand({
  args: '<branch> [change]',
  description:
    "Start a branch with a copy of a change for another server branch. It keeps its Change-Id. Without a change, it is this branch's.",
  options: [
    { flags: '--issue <number>', help: 'the issue that asks for the backport, for the Fixes line' },
    { flags: '--name <branch>', help: 'name the local branch' },
  ],
  examples: [['gcr backport release-branch.go1.26 12345 --issue 70001', 'copy change 12345 to a release branch']],
  async run({ args: [branch = '', change], flags, context, terminal }) {
    const picked = await backport(context, branch, change, flags satisfies Supplies<BackportOptions>);
    if (!picked) return 0;
    terminal.print(describeCommit(picked.commit));
    context.dialog.say("Run 'gcr mail' to upload it.");
    return 0;
  },
});
