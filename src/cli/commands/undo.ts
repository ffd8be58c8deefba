import { renderHistory, renderUndone } from '../../ui/undo.ts';
import { wrap } from '../../ui/wrap.ts';
import { forgetLast, undo, undoHistory } from '../../workflows/undo/undo.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  description:
    'Reverse the last gcr command that moved refs in this work tree; repeat it to go further back. Amended edits come back staged, and uncommitted work is never discarded. A push cannot be undone.',
  options: [
    { flags: '--list', help: 'list what can be undone, newest first', conflicts: ['forget'] },
    { flags: '--forget', help: 'drop the last command from the list without undoing it' },
  ],
  examples: [
    ['gcr undo -n', 'see what would be undone'],
    ['gcr undo', 'take back the last amend, sync, reword, fix or prune'],
  ],
  async run({ flags, context, terminal }) {
    if (flags.forget) {
      const { command } = await forgetLast(context);
      terminal.print(`${context.dryRun ? 'Would forget' : 'Forgot'} 'gcr ${command}'; nothing else was changed.`);
      return 0;
    }
    if (!flags.list) {
      terminal.print(wrap(renderUndone(await undo(context), context.dryRun), terminal.width));
      return 0;
    }
    const entries = await undoHistory(context);
    if (entries.length > 0) terminal.print(renderHistory(entries));
    else context.dialog.say('There is nothing to undo.');
    return 0;
  },
});
