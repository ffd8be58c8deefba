import { counted } from '../../model/words.ts';
import { prune } from '../../workflows/prune/prune.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description:
    'Delete the branches whose changes are all merged or abandoned, with their .mailed tags, after listing them. A branch that holds anything never mailed is kept. If you are on a finished branch, it offers to leave it.',
  examples: [
    ['gcr prune -n', 'list the finished branches'],
    ['gcr prune -y', 'delete them without being asked, the current one too'],
  ],
  async run({ context, terminal }) {
    const { dialog, dryRun } = context;
    const { deleted, nowOn } = await prune(context, (finished) => {
      for (const { name, changes, keptBecause } of finished) {
        if (keptBecause) dialog.say(`Keeping ${name}: ${keptBecause}.`);
        else
          terminal.print(`${name}: ${changes.map(({ number, status }) => `change ${number} is ${status}`).join(', ')}`);
      }
    });
    if (deleted === 0) dialog.say('There is no branch to delete.');
    else if (!dryRun) dialog.say(`Deleted ${counted(deleted, 'branch', 'branches')}; 'gcr undo' takes that back.`);
    if (nowOn && !dryRun) dialog.say(`On branch ${nowOn}; 'gcr sync' brings in the latest code.`);
    return 0;
  },
});
