import { openProject } from '../../services/project/project.ts';
import { renderStatus } from '../../ui/status.ts';
import { statusAsJson } from '../../ui/status-json.ts';
import { status } from '../../workflows/status/status.ts';
import { watch } from '../../workflows/status/watch.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '[rev|change]',
  description:
    'Show where one change stands: its tests, votes and holds, what others have said since you last acted, and the one next step or who is waited for. On a stack, the top change is meant.',
  options: [
    { flags: '--watch', help: 'wait until the tests finish or someone answers; exit 1 if the tests failed' },
    { flags: '--json', help: 'print JSON' },
  ],
  examples: [
    ['gcr status', "see what this branch's change is waiting for"],
    ['gcr status --watch', 'wait for the tests'],
    ['gcr status 12345', 'look at a change that is not checked out'],
  ],
  async run({ args: [typed], flags, context, terminal }) {
    const result = await (flags.watch ? watch : status)(await openProject(context), typed);
    if (flags.json) terminal.printJson(statusAsJson(result));
    else terminal.print(renderStatus(result, terminal.width));
    if (result.serverFailure)
      context.dialog.warn(`Gerrit could not be asked, so this is only the local half: ${result.serverFailure}`);
    return flags.watch && result.details?.tests.state === 'failed' ? 1 : 0;
  },
});
