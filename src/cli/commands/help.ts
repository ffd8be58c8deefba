import { defineCommand } from '../command.ts';
import { findCommand } from '../find-command.ts';
import { overview } from '../overview.ts';
import { commandHelp } from '../parser.ts';

export const command = defineCommand({
  args: '[command]',
  description: "List the commands, or show one command's flags and examples.",
  examples: [['gcr help mail', "show mail's flags"]],
  async run({ args: [topic], terminal, commands }) {
    const entry = topic === undefined ? undefined : await findCommand(commands, topic);
    terminal.print(entry ? commandHelp(entry.name, (await entry.load()).command, terminal.width) : overview(commands));
    return 0;
  },
});
