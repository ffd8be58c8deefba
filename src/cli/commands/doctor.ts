import { checklistAsJson, renderChecklist, renderRoutes } from '../../ui/checklist.ts';
import { diagnose, hasFailures } from '../../workflows/doctor/doctor.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description:
    'Check everything that mailing a change needs: git, the remote, your credentials, account, address and ' +
    'contributor agreement, the hooks, GitHub and the Go toolchain. It changes nothing, and gives the fix for each ' +
    'problem. The exit status is 1 if there is one.',
  options: [{ flags: '--json', help: 'print JSON' }],
  examples: [['gcr doctor', 'find out whether you are ready to mail a change']],
  async run({ flags, context, terminal }) {
    const progress = context.dialog.progress('Checking');
    const checkup = await diagnose(context).finally(() => progress.done());
    if (flags.json) terminal.printJson(checklistAsJson(checkup));
    else terminal.print(renderRoutes(checkup.routes, terminal.width) + renderChecklist(checkup.items, terminal.width));
    return hasFailures(checkup) ? 1 : 0;
  },
});
