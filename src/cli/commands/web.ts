import { openInBrowser } from '../../system/browser.ts';
import { pageOf } from '../../workflows/web/web.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '[rev|change]',
  description: "Open a change's page in the browser, and print its URL. On a stack, the top change is meant.",
  options: [{ flags: '--print', help: 'only print the URL' }],
  examples: [
    ['gcr web', "open this branch's change"],
    ['gcr web --print HEAD~1', 'print the URL of the change below the top'],
  ],
  async run({ args: [typed], flags, context, terminal }) {
    const url = await pageOf(context, typed);
    terminal.print(url);
    if (!flags.print && !(await openInBrowser(context, url)))
      context.dialog.say('No browser could be started; BROWSER names the one to use.');
    return 0;
  },
});
