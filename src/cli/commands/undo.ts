import type { EntryList } from '../../journal/entries.ts';
import { renderForgotten, renderHistory, renderReversed } from '../../ui/undo.ts';
import { wrap } from '../../ui/wrap.ts';
import { forgetLast, undo, undoHistory } from '../../workflows/undo/undo.ts';
import { type CommandCall, defineCommand } from '../command.ts';

type Call = CommandCall<Record<'list' | 'forget', boolean | undefined>>;

export async function runUndo({ flags, context, terminal }: Call, list: EntryList): Promise<number> {
  const print = (text: string): void => terminal.print(wrap(text, terminal.width));
  if (flags.forget) print(renderForgotten(await forgetLast(context, list), context.dryRun));
  else if (flags.list) {
    const entries = await undoHistory(context, list);
    if (entries.length > 0) terminal.print(renderHistory(entries, list));
    else context.dialog.say(`There is nothing to ${list}.`);
  } else print(renderReversed(await undo(context, list), list, context.dryRun));
  return 0;
}

export const command = defineCommand({
  description:
    "Reverse the last gcr command that moved refs in this work tree; repeat it to go further back. Amended edits come back staged, and uncommitted work is never discarded. 'gcr redo' takes an undo back. A push cannot be undone.",
  options: [
    { flags: '--list', help: 'list what can be undone, newest first', conflicts: ['forget'] },
    { flags: '--forget', help: 'drop the last command from the list without undoing it' },
  ],
  examples: [
    ['gcr undo -n', 'see what would be undone'],
    ['gcr undo', 'take back the last amend, sync, reword, fix or prune'],
  ],
  run: (call) => runUndo(call, 'undo'),
});
