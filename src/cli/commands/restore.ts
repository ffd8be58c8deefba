import { openProject } from '../../services/project/project.ts';
import { restore } from '../../workflows/restore/restore.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '[rev|change]',
  description: 'Reopen an abandoned change on Gerrit.',
  options: [{ flags: '-m, --message <text>', help: 'say why' }],
  examples: [['gcr restore 12345', 'reopen change 12345']],
  async run({ args: [typed], flags, context, terminal }) {
    const { url } = await restore(await openProject(context), typed, flags.message);
    if (!context.dryRun) terminal.print(`Restored: ${url}`);
    return 0;
  },
});
