import { usageError } from '../../model/errors.ts';
import { looksLikeIssueRef } from '../../model/issue-ref.ts';
import { openWorkspace } from '../../services/project/project.ts';
import { issueAsJson, renderIssue, renderNextStep } from '../../ui/issue.ts';
import { matchesAsJson, renderMatches } from '../../ui/issue-matches.ts';
import { findIssues, lookUpIssue } from '../../workflows/issue/issue.ts';
import { defineCommand } from '../command.ts';

/** The shell takes the quotes off label:"help wanted", and GitHub needs them. */
function withValueQuoted(arg: string): string {
  return arg.replace(/^(-?(?:label|milestone):)([^"\s]+ [^"]+)$/, '$1"$2"');
}

export const command = defineCommand({
  args: '<issue|words...>',
  description:
    'Tell whether a GitHub issue is ready to be worked on, before you write any code: the verdict and its evidence, ' +
    'changes that others have sent, and what the maintainers said. The issue is a number, owner/name#number or a URL. ' +
    'Other words search the tracker, to find out whether an issue exists.',
  options: [
    { flags: '--all', help: 'show all that maintainers and contributors said, in full' },
    { flags: '--refresh', help: 'ask GitHub even if a recent answer is cached' },
    { flags: '--json', help: 'print JSON' },
  ],
  examples: [
    ['gcr issue 12345', "an issue in this project's tracker"],
    ['gcr issue cue-lang/cue#123', 'an issue of any project, from any folder'],
    ['gcr issue JoinPath trailing slash', 'search for an issue'],
    ['gcr issue -- go test -race hangs', 'search for words that look like flags'],
  ],
  ifUnknownFlag: "To search for it, put '--' before the words.",
  async run({ args, flags, context, terminal }) {
    if (args.length > 1 && args.every(looksLikeIssueRef))
      throw usageError('too many arguments', 'Give one issue at a time.');
    const typed = (args.length > 1 ? args.map(withValueQuoted) : args).join(' ');
    const workspace = await openWorkspace(context);
    const { width } = terminal;
    if (!looksLikeIssueRef(typed)) {
      const progress = context.dialog.progress('Searching the tracker');
      const matches = await findIssues(workspace, typed).finally(() => progress.done());
      if (flags.json) terminal.printJson(matchesAsJson(matches));
      else terminal.print(renderMatches(matches, workspace.conventions.issueRepo, width));
      return 0;
    }
    const progress = context.dialog.progress('Reading the issue');
    const answer = await lookUpIssue(workspace, typed, { refresh: flags.refresh }).finally(() => progress.done());
    if (flags.json) terminal.printJson(issueAsJson(answer));
    else terminal.print(`${renderIssue(answer, width, flags.all)}\n\n${renderNextStep(answer, width)}`);
    return answer.verdict === 'unknown' ? 1 : 0;
  },
});
