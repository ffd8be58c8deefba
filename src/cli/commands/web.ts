import { openProject } from '../../services/project/project.ts';
import { findTargets } from '../../services/review/target.ts';
import { openInBrowser } from '../../system/browser.ts';
import type { CommandSpec } from '../command.ts';

export const command: CommandSpec<{ print?: boolean }> = {
  args: '[rev|change]',
  description: "Open a change's page in the browser, and print its URL. On a stack, the top change is meant.",
  options: [{ flags: '--print', help: 'only print the URL' }],
  examples: [
    ['gcr web', "open this branch's change"],
    ['gcr web --print HEAD~1', 'print the URL of the change below the top'],
  ],
  async run({ args: [typed], flags, context, terminal }) {
    for (const { change } of (await findTargets(await openProject(context), typed)).slice(-1)) {
      terminal.print(change.url);
      if (flags.print || (await openInBrowser(context, change.url))) continue;
      context.dialog.say('No browser could be started; BROWSER names the one to use.');
    }
    return 0;
  },
};
