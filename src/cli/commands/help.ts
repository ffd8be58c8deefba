import { requireCommand } from '../catalog.ts';
import type { CommandSpec } from '../command.ts';
import { commandHelp } from '../command-help.ts';
import { overview } from '../overview.ts';

export const command: CommandSpec = {
  args: '[command]',
  description: "List the commands, or show one command's flags and examples.",
  examples: [['gcr help mail', "show mail's flags"]],
  async run({ args: [topic], terminal }) {
    const entry = topic === undefined ? undefined : await requireCommand(topic);
    terminal.print(entry ? commandHelp(entry.name, (await entry.load()).command, terminal.width) : overview());
    return 0;
  },
};
