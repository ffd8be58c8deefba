import { openProject } from '../../services/project/project.ts';
import { discussionsAsJson, howToAnswer, renderDiscussion } from '../../ui/threads.ts';
import { comments } from '../../workflows/comments/comments.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '[rev|change]',
  description:
    "Show the unresolved review threads, the messages on this patch set, the votes, and whatever is new since you last acted, resolved or not. Each thread has a handle for 'gcr reply', and a path:line in today's work tree.",
  options: [
    { flags: '--all', help: 'also show the resolved threads and older messages' },
    { flags: '--json', help: 'print JSON' },
  ],
  examples: [
    ['gcr comments', 'read what is open on this branch'],
    ['gcr comments --all 12345', 'read everything on change 12345'],
  ],
  async run({ args: [target], flags, context, terminal }) {
    const project = await openProject(context);
    const discussions = await comments(project, target, flags.all ?? false);
    if (flags.json) {
      terminal.printJson(discussionsAsJson(discussions));
      return 0;
    }
    const view = { root: project.root, cwd: context.cwd, width: terminal.width };
    terminal.print(discussions.map((discussion) => renderDiscussion(discussion, view)).join('\n\n'));
    const advice = howToAnswer(discussions, target !== undefined);
    if (advice) context.dialog.say(advice);
    return 0;
  },
});
