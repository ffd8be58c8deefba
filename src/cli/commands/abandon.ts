import { openProject } from '../../services/project/project.ts';
import { abandon } from '../../workflows/abandon/abandon.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '[rev|change]',
  description: 'Close a change on Gerrit without merging it. The local branch stays.',
  options: [{ flags: '-m, --message <text>', help: 'say why' }],
  examples: [['gcr abandon -m "Superseded by CL 12346."', "close this branch's change"]],
  async run({ args: [typed], flags, context, terminal }) {
    const { url, number } = await abandon(await openProject(context), typed, flags.message);
    if (context.dryRun) return 0;
    terminal.print(`Abandoned: ${url}`);
    context.dialog.say(`'gcr restore ${number}' reopens it; 'gcr prune' deletes its branch.`);
    return 0;
  },
});
