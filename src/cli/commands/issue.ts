import { openWorkspace } from '../../services/project/project.ts';
import { issueAsJson, renderIssue, renderNextStep } from '../../ui/issue.ts';
import { lookUpIssue } from '../../workflows/issue/issue.ts';
import { defineCommand } from '../command.ts';

export const command = defineCommand({
  args: '<issue>',
  description:
    'Tell whether a GitHub issue is ready to be worked on, before you write any code: the verdict and its evidence, ' +
    'changes that others have sent, and what the maintainers said. The issue is a number, owner/name#number or a URL.',
  options: [
    { flags: '--all', help: 'show all that the maintainers said, in full' },
    { flags: '--refresh', help: 'ask GitHub even if a recent answer is cached' },
    { flags: '--json', help: 'print JSON' },
  ],
  examples: [
    ['gcr issue 12345', "an issue in this project's tracker"],
    ['gcr issue cue-lang/cue#123', 'an issue of any project, from any folder'],
  ],
  async run({ args: [typed = ''], flags, context, terminal }) {
    const workspace = await openWorkspace(context);
    const progress = context.dialog.progress('Reading the issue');
    const answer = await lookUpIssue(workspace, typed, { refresh: flags.refresh }).finally(() => progress.done());
    const { width } = terminal;
    if (flags.json) terminal.printJson(issueAsJson(answer));
    else terminal.print(`${renderIssue(answer, width, flags.all)}\n\n${renderNextStep(answer, width)}`);
    return answer.verdict === 'unknown' ? 1 : 0;
  },
});
