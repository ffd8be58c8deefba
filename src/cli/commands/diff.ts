import { usageError } from '../../model/errors.ts';
import { openProject } from '../../services/project/project.ts';
import { renderPatch } from '../../ui/patch.ts';
import { diff } from '../../workflows/diff/diff.ts';
import { defineCommand } from '../command.ts';

function patchSetNumber(typed: string): number {
  if (/^[1-9]\d{0,5}$/.test(typed)) return Number(typed);
  throw usageError(`'${typed}' is not a patch set number`, `To choose a change, run 'gcr diff --change ${typed}'.`);
}

export const command = defineCommand({
  args: '[from] [to]',
  description:
    'Show what has changed since the last mail, since patch set FROM, or between patch sets FROM and TO. The message is included; what a rebase brought in is not.',
  options: [{ flags: '--change <rev|change>', help: "compare this change, not the current branch's" }],
  examples: [
    ['gcr diff', 'what the next mail would change'],
    ['gcr diff 2 3', 'what patch set 3 changed'],
  ],
  async run({ args, flags, context, terminal }) {
    const numbers = args.map(patchSetNumber);
    for (const { title, patch, conflicts } of await diff(await openProject(context), flags.change, ...numbers)) {
      context.dialog.say(patch ? `From ${title}:` : `No difference from ${title}.`);
      if (conflicts.length > 0)
        context.dialog.say(
          `A rebase in between conflicted in ${conflicts.join(', ')}; the diff shows how that was resolved.`,
        );
      if (patch) terminal.print(renderPatch(patch));
    }
    return 0;
  },
});
