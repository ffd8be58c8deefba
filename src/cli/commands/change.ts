import { shortHash } from '../../model/commit.ts';
import { usageError } from '../../model/errors.ts';
import { subjectOf } from '../../model/message.ts';
import { openProject, type Project } from '../../services/project/project.ts';
import { type ChangeOptions, change } from '../../workflows/change/change.ts';
import { type CommandCall, defineCommand } from '../command.ts';
import type { Supplies } from '../flags.ts';

async function showIssue(project: Project, typed: string, { terminal }: CommandCall): Promise<ChangeOptions['issue']> {
  const [{ lookUpIssue }, { renderIssue }] = await Promise.all([
    import('../../workflows/issue/issue.ts'),
    import('../../ui/issue.ts'),
  ]);
  // The commit is what was asked for, so a slow GitHub is soon left behind.
  const answer = await lookUpIssue(project, typed, { deadlineMs: 3000 });
  terminal.comment(`${renderIssue(answer, terminal.width)}\n`);
  if (answer.kind && answer.kind !== 'issue')
    throw usageError(`${answer.issue} is not an issue`, "Check the number, or run 'gcr change' without --issue.");
  return answer;
}

/** A new message is checked at once, in private. The commit stands whatever is found. */
async function advise(project: Project, hash: string, { terminal, context }: CommandCall): Promise<void> {
  const [{ adviseOnMessage }, { renderFindings, renderSummary }] = await Promise.all([
    import('../../workflows/change/advice.ts'),
    import('../../ui/report.ts'),
  ]);
  const report = await adviseOnMessage(project.context, hash);
  const findings = report && renderFindings(report, { commits: [], showNotes: false, width: terminal.width });
  if (!report || !findings) return;
  terminal.comment(`\n${findings}`);
  context.dialog.say(`${renderSummary(report, false)} 'gcr reword' edits the message.`);
}

export const command = defineCommand({
  args: '[branch|number]',
  description:
    'Commit the staged edits: as a new change the first time, and by amending it afterwards. With a branch, switch to it, creating it if need be. With NNN, NNN/P or a URL, check out that change.',
  options: [
    { flags: '-a, --all', help: 'also take unstaged edits to tracked files' },
    { flags: '-q, --quick', help: 'keep the message; do not open the editor' },
    {
      flags: '-m, --message <text>',
      help: 'use this message, a paragraph for each -m; the Change-Id is kept',
      list: 'whole',
    },
    { flags: '-s, --signoff', help: 'add a Signed-off-by line' },
    { flags: '--into <rev>', help: 'amend this commit of a stack, and restack those above', conflicts: ['new'] },
    {
      flags: '--absorb',
      help: 'put each edit into the commit that last touched its lines',
      conflicts: ['into', 'new', 'message', 'newId', 'issue', 'signoff', 'allowEmpty'],
    },
    { flags: '--new', help: 'start another commit on top' },
    { flags: '--new-id', help: 'give the commit a new Change-Id, making it a new change' },
    { flags: '--issue <ref>', help: "show the issue's verdict and start the message from it" },
    { flags: '--allow-empty', help: 'make a new commit though it has no edits' },
    { flags: '--no-verify', help: 'skip gofmt and the commit hooks' },
  ],
  examples: [
    ['gcr change fix-timeout', 'start a branch for a change'],
    ['gcr change -a', 'commit your edits, or amend the change with them'],
    ['gcr change -a -q', 'amend without opening the editor'],
    ['gcr change --into HEAD~1 -q', 'fold the staged edits into the commit below the top'],
    ['gcr change -a --absorb', 'put each edit into the commit of the stack that it belongs to'],
    ['gcr change 12345/2', 'check out patch set 2 of change 12345'],
  ],
  async run(call) {
    const { args, flags, context } = call;
    const project = await openProject(context, { withBase: true });
    if (flags.absorb) {
      if (args.length > 0) throw usageError('--absorb works on the current branch', "Run 'gcr change --absorb' alone.");
      await (await import('../../workflows/change/absorb.ts')).absorb(project, flags);
      return 0;
    }
    const issue = flags.issue === undefined ? undefined : await showIssue(project, flags.issue, call);
    // git-codereview takes an empty -m for none.
    const options = { ...flags, message: flags.message?.filter(Boolean).join('\n\n') || undefined, issue };
    const outcome = await change(project, args[0], options satisfies Supplies<ChangeOptions, 'formatted'>);
    if (!outcome || context.dryRun) return 0;
    const { amended, message, hash } = outcome;
    context.dialog.say(`${amended ? 'Amended' : 'Committed'} ${shortHash(hash)} ${subjectOf(message)}`);
    if (message !== amended?.message) await advise(project, hash, call);
    return 0;
  },
});
