import type { HookStatus } from '../../services/hooks/hooks.ts';
import { hooks } from '../../workflows/hooks/hooks.ts';
import { defineCommand } from '../command.ts';

const NEWS: Record<Exclude<HookStatus['owner'], 'none'>, string> = {
  gcr: 'already installed',
  'git-codereview': "git-codereview's hook is there and does the same job; left as it is",
  gerrit: "Gerrit's own hook is there; left as it is",
  other: 'another hook is there; left as it is',
};

export const command = defineCommand({
  description:
    "Install the git hooks, so that a plain 'git commit' also adds a Change-Id and checks gofmt. gcr does this itself on first use in a Gerrit repository. Hooks that start an older install of gcr or Node are refreshed; no other hook is ever replaced.",
  options: [{ flags: '--shared', help: 'install even into a hooks folder that is shared or tracked' }],
  examples: [['gcr hooks', 'install the hooks that are missing']],
  async run({ flags, context, terminal }) {
    for (const { name, owner, outdated } of await hooks(context, flags.shared ?? false)) {
      const written = `${context.dryRun ? 'would be ' : ''}${outdated ? 'refreshed' : 'installed'}`;
      terminal.print(`${name}: ${owner === 'none' || outdated ? written : NEWS[owner]}`);
      if (owner === 'other')
        context.dialog.say(`To run gcr's too, add this line to it:\n  gcr hook-invoke ${name} "$@" || exit`);
    }
    return 0;
  },
});
