import { defineCommand } from '../command.ts';
import { runUndo } from './undo.ts';

export const command = defineCommand({
  description:
    "Take back the last 'gcr undo', with any conflict resolved as it was; repeat it to take back the one before. It also keeps the result of a sync that gcr put back.",
  options: [
    { flags: '--list', help: 'list what can be redone, next first', conflicts: ['forget'] },
    { flags: '--forget', help: 'drop the next command from the list without redoing it' },
  ],
  examples: [['gcr redo', "bring back what 'gcr undo' took away"]],
  run: (call) => runUndo(call, 'redo'),
});
