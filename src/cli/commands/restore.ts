import { abandonOrRestore } from '../../workflows/abandon/abandon.ts';
import type { CommandSpec } from '../command.ts';

export const command: CommandSpec<{ message?: string }> = {
  args: '[rev|change]',
  description: 'Reopen an abandoned change on Gerrit.',
  options: [{ flags: '-m, --message <text>', help: 'say why' }],
  examples: [['gcr restore 12345', 'reopen change 12345']],
  async run({ args: [typed], flags, context, terminal }) {
    const { url } = await abandonOrRestore(context, 'restore', typed, flags.message);
    if (!context.dryRun) terminal.print(`Restored: ${url}`);
    return 0;
  },
};
