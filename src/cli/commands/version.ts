import { version } from '../../../package.json';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description: "Print gcr's version.",
  examples: [['gcr version', "the same as 'gcr --version'"]],
  async run({ terminal }) {
    terminal.print(`gcr ${version}`);
    return 0;
  },
});
