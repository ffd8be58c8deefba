import { GcrError } from '../../model/errors.ts';
import { type HookStatus, hookStatuses, hooksAreShared, installHooks } from '../../services/hooks/hooks.ts';
import { openProject } from '../../services/project/project.ts';
import type { CommandSpec } from '../command.ts';

const NEWS: Record<Exclude<HookStatus['owner'], 'none'>, string> = {
  gcr: 'already installed',
  'git-codereview': "git-codereview's hook is there and does the same job; left as it is",
  gerrit: "Gerrit's own hook is there; left as it is",
  other: 'another hook is there; left as it is',
};

export const command: CommandSpec<{ shared?: boolean }> = {
  description:
    "Install the git hooks, so that a plain 'git commit' also adds a Change-Id and checks gofmt. gcr does this itself on first use in a Gerrit repository. An existing hook is never replaced.",
  options: [{ flags: '--shared', help: 'install even into a hooks folder that is shared or tracked' }],
  examples: [['gcr hooks', 'install the hooks that are missing']],
  async run({ flags, context, terminal }) {
    const project = await openProject(context);
    const statuses = hookStatuses(project);
    if (statuses.some(({ owner }) => owner === 'none') && hooksAreShared(project) && !flags.shared) {
      const why = `${project.hooksDir} lies outside the git folder, so it may serve other repositories or be tracked.`;
      if (context.dialog.canAsk) context.dialog.say(why);
      if (!(await context.dialog.confirm('Install the hooks there?', false))) {
        throw new GcrError('no hook was installed', {
          why,
          next: "Run 'gcr hooks --shared' to install them there. 'gcr change' needs none.",
        });
      }
    }
    installHooks(project);
    for (const { name, owner } of statuses) {
      terminal.print(
        `${name}: ${owner === 'none' ? (context.dryRun ? 'would be installed' : 'installed') : NEWS[owner]}`,
      );
      if (owner === 'other')
        context.dialog.say(`To run gcr's too, add this line to it:\n  gcr hook-invoke ${name} "$@" || exit`);
    }
    return 0;
  },
};
