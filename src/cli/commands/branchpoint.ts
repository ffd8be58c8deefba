import { branchpoint } from '../../workflows/branchpoint/branchpoint.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description: 'Print the hash of the newest commit that this branch shares with its upstream.',
  examples: [['git diff $(gcr branchpoint)', 'show all pending work']],
  async run({ context, terminal }) {
    terminal.print(await branchpoint(context));
    return 0;
  },
});
