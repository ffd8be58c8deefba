import type { SyncOptions } from '../../services/syncing/plan.ts';
import { reportSync } from '../../ui/sync.ts';
import { sync } from '../../workflows/sync/sync.ts';
import { defineCommand } from '../command.ts';
import type { Supplies } from '../flags.ts';

export const command = defineCommand({
  description:
    'Fetch, and rebase the pending changes onto the upstream branch. Merged changes drop out, patch sets that others uploaded are merged in, and uncommitted edits are carried along.',
  options: [
    { flags: '--continue', help: 'go on after resolving a conflict', conflicts: ['abort'] },
    { flags: '--abort', help: 'give up, and put everything back as it was' },
    { flags: '--branch <name>', help: 'move the work onto this server branch, which it is for from now on' },
    { flags: '--drop <changes>', help: 'take these changes off the branch (numbers or revisions)', list: 'commas' },
    { flags: '--flatten', help: 'replay the commits without the merges among them' },
    { flags: '--combine', help: "merge in a change's newest patch set though this branch never had any" },
  ],
  examples: [
    ['gcr sync', 'catch up with the server'],
    ['gcr sync --continue', 'go on, once the conflict markers are gone'],
  ],
  async run({ flags, context }) {
    const resume = (): Promise<typeof import('../../workflows/sync/resume.ts')> =>
      import('../../workflows/sync/resume.ts');
    if (flags.abort) {
      const isBack = await (await resume()).abortSync(context);
      const outcome = isBack
        ? 'Everything is back as it was before the sync.'
        : 'The sync is given up. What you did since stays as it is.';
      if (!context.dryRun) context.dialog.say(outcome);
      return 0;
    }
    const options = flags satisfies Supplies<SyncOptions>;
    const outcome = await (flags.continue ? (await resume()).continueSync(context) : sync(context, options));
    if (outcome) reportSync(context, outcome);
    else if (!context.dryRun) context.dialog.say('The sync is finished.');
    return 0;
  },
});
