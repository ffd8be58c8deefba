import { usageError } from '../../model/errors.ts';
import { gateView } from '../../ui/mail.ts';
import { reportSync } from '../../ui/sync.ts';
import { type SubmitOptions, submit } from '../../workflows/submit/submit.ts';
import { withTypedArguments } from '../advice.ts';
import { defineCommand } from '../command.ts';
import type { Supplies } from '../flags.ts';

export const command = defineCommand({
  args: '[rev...]',
  description:
    'Have Gerrit merge approved changes, one after another. It first shows what else Gerrit would merge with each, and afterwards syncs a branch that held only that change.',
  options: [
    { flags: '-i, --interactive', help: 'choose the commits in the editor' },
    { flags: '--ignore-marker', help: 'submit though a message says DO NOT SUBMIT' },
  ],
  examples: [
    ['gcr submit', "merge this branch's change"],
    ['gcr submit HEAD~1 HEAD', 'merge two changes of a stack, in that order'],
  ],
  async run({ args, flags, context, terminal }) {
    if (flags.interactive && args.length > 0)
      throw usageError('-i cannot go with named commits', 'Give one or the other.');
    const synced = await submit(context, args, flags satisfies Supplies<SubmitOptions>, {
      ...gateView(terminal, context),
      submitted: ({ subject, url }) =>
        terminal.print(`${context.dryRun ? 'Would submit' : 'Submitted'}: ${subject}\n  ${url}`),
    }).catch((error) => {
      throw withTypedArguments(error, 'submit', terminal.host.args, args);
    });
    if (synced) reportSync(context, synced);
    return 0;
  },
});
