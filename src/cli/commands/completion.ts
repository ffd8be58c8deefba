import { loadRules } from '../../checks/catalog.ts';
import { usageError } from '../../model/errors.ts';
import { GROUPS } from '../../model/finding.ts';
import { defineCommand, loadCommands } from '../command.ts';
import { COMPLETION_SCRIPTS } from '../completion.ts';

export const command = defineCommand({
  args: '<shell>',
  description: 'Print the Tab-completion script for bash, zsh or fish.',
  examples: [
    ['source <(gcr completion bash)', 'a line for ~/.bashrc'],
    ['source <(gcr completion zsh)', 'a line for ~/.zshrc, after compinit'],
    ['gcr completion fish > ~/.config/fish/completions/gcr.fish', 'install it for fish'],
  ],
  async run({ args: [shell = ''], terminal, commands }) {
    const script = COMPLETION_SCRIPTS.get(shell);
    if (!script) throw usageError(`gcr has no completion for '${shell}'`, 'Choose bash, zsh or fish.');
    const ruleIds = [...GROUPS, ...(await loadRules()).map(({ id }) => id)];
    terminal.print(script({ commands: await loadCommands(commands), ruleIds }));
    return 0;
  },
});
