import { renderPending } from '../../ui/pending.ts';
import { pendingAsJson, renderLinks } from '../../ui/pending-formats.ts';
import { pending } from '../../workflows/pending/pending.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description:
    'List the branches with their pending changes: votes, unresolved comments, what still blocks submission, whose turn it is, and the next command.',
  options: [
    { flags: '-c, --current', help: 'only the current branch' },
    {
      flags: '--all',
      help: 'also your open changes with no branch here, and those that await you',
      conflicts: ['current', 'local', 'gerrit'],
    },
    { flags: '-l, --local', help: 'use no network' },
    { flags: '-s, --short', help: 'one line for each change', conflicts: ['gerrit'] },
    { flags: '-g, --gerrit', help: "one line for each open change's URL" },
    { flags: '--json', help: 'print JSON', conflicts: ['gerrit'] },
  ],
  examples: [
    ['gcr pending', 'see where every change stands'],
    ['gcr pending --all', 'add what you have open elsewhere, and what you are to review'],
    ['gcr pending -l -s', 'a quick list, without the server'],
  ],
  async run({ flags, context, terminal }) {
    const files = Boolean(flags.json) || !(flags.short || flags.gerrit);
    const result = await pending(context, { current: flags.current, local: flags.local, all: flags.all, files });
    if (flags.json) terminal.printJson(pendingAsJson(result, flags.local ?? false));
    else {
      const text = flags.gerrit
        ? renderLinks(result.branches).join('\n')
        : `${renderPending(result, flags.short ?? false, terminal.width)}\n`;
      if (text) terminal.print(text);
    }
    if (result.serverFailure)
      context.dialog.warn(`Gerrit could not be asked, so this is only the local half: ${result.serverFailure}`);
    return 0;
  },
});
