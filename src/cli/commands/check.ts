import { resolve } from 'node:path';
import { loadRules } from '../../checks/catalog.ts';
import { decodeText } from '../../model/decode.ts';
import { GcrError, usageError } from '../../model/errors.ts';
import { LIMITS } from '../../model/limits.ts';
import type { CheckOptions } from '../../services/checking/scope.ts';
import { isProject, openWorkspace } from '../../services/project/project.ts';
import { readText } from '../../system/files.ts';
import { renderMends } from '../../ui/mends.ts';
import { showUnreadRemarks } from '../../ui/remarks.ts';
import { renderFindings, renderGaps, renderSummary } from '../../ui/report.ts';
import { reportAsJson, reportAsSarif } from '../../ui/report-formats.ts';
import { type CheckOutcome, type CheckTarget, check } from '../../workflows/check/check.ts';
import { type CommandCall, defineCommand } from '../command.ts';
import type { Flags, Supplies } from '../flags.ts';

const OPTIONS = [
  { flags: '--message <file>', help: 'check one uncommitted message; - is standard input', conflicts: ['files'] },
  { flags: '--files', help: 'check whole files or folders, in or outside a repository' },
  { flags: '--offline', help: 'skip the checks that need the network' },
  { flags: '--only <ids>', help: 'run only these rules or groups (a comma list)', list: 'commas' },
  { flags: '--skip <ids>', help: 'leave out these rules or groups', list: 'commas' },
  { flags: '--strict', help: 'exit 1 on warnings too' },
  { flags: '--fix', help: 'mend what is safe to mend; with --message, print the mended text' },
  { flags: '--vet', help: 'run go vet even where build/compile is off' },
  { flags: '--test', help: 'also run the tests of the touched and the dependent packages' },
  { flags: '--generate', help: 'also run go generate, in a copy, and compare' },
  { flags: '--budget <seconds>', help: 'how long the Go tools may take; 0 is no limit' },
  { flags: '--format <format>', help: 'the form of the output', choices: ['text', 'json', 'sarif'] },
  { flags: '--json', help: 'short for --format json' },
] as const;

async function targetOf({ args, flags, context, terminal }: CommandCall<Flags<typeof OPTIONS>>): Promise<CheckTarget> {
  const { message: path } = flags;
  if (flags.files) {
    if (args.length === 0)
      throw usageError('--files needs at least one path', "Run 'gcr check --files .' for this folder.");
    return { kind: 'files', paths: args };
  }
  if (args.length > (path === undefined ? 1 : 0))
    throw usageError('too many arguments', 'Give one REV or A..B, or --message FILE, or --files PATH...');
  if (path === undefined) return { kind: 'revision', typed: args[0] };
  if (path === '-')
    return { kind: 'message', text: decodeText(await terminal.readInput(LIMITS.messageBytes), 'standard input') };
  const text = readText(resolve(context.cwd, path), LIMITS.messageBytes);
  if (text === undefined)
    throw new GcrError(`there is no file ${path}`, { next: "Give the message's file, or - for standard input." });
  return { kind: 'message', text, path };
}

/** `root` is given when commits were checked, since their paths start there. */
function printReport({ context, terminal }: CommandCall, outcome: CheckOutcome, root: string | undefined): void {
  const { report, commits, showNotes, mendedMessage } = outcome;
  const paths = root ? { root, cwd: context.cwd } : undefined;
  const findings = renderFindings(report, { commits, showNotes, width: terminal.width, paths });
  const isEmpty = root !== undefined && commits.length === 0;
  // When the mended message is the result, the report is commentary.
  const show = mendedMessage === undefined ? 'print' : 'comment';
  if (mendedMessage) terminal.print(mendedMessage.replace(/\n$/, ''));
  if (findings) terminal[show](findings);
  for (const gap of isEmpty ? [] : renderGaps(report)) context.dialog.say(gap);
  terminal[show](isEmpty && !findings ? 'There is no commit to check.' : renderSummary(report, showNotes));
}

export const command = defineCommand({
  args: '[rev|range|path...]',
  description:
    'Check the pending commits, or a REV or range A..B, for what a bot or a reviewer would send back. Code is judged only on the lines that a commit touches. An error exits 1.',
  options: OPTIONS,
  examples: [
    ['gcr check', 'check the pending commits'],
    ['gcr check --fix', "mend them; 'gcr undo' takes that back"],
    ['gcr check --offline --only message origin/main~20..origin/main', 'check the messages of other commits'],
    ['gcr check --files ./pkg --format sarif', 'check whole files, for a code scanner'],
  ],
  async run(call) {
    const { flags, context, terminal } = call;
    const target = await targetOf(call);
    const options = flags satisfies Supplies<CheckOptions & { fix: boolean }>;
    const workspace = await openWorkspace(context);
    const outcome = await check(workspace, target, options);
    const { report, mendedCommits, mendedFiles = [], mendedMessage } = outcome;
    const format = flags.format ?? (flags.json ? 'json' : 'text');

    if (mendedCommits) terminal[format === 'text' ? 'print' : 'comment'](renderMends(mendedCommits, context.dryRun));
    const verb = context.dryRun ? 'Would mend' : 'Mended';
    for (const path of mendedFiles) terminal.comment(`${verb} ${path}`);
    const root = target.kind === 'revision' && isProject(workspace) ? workspace.root : undefined;
    if (format === 'json') terminal.printJson({ ...reportAsJson(report), message: mendedMessage });
    else if (format === 'sarif') terminal.printJson(reportAsSarif(report, await loadRules()));
    else {
      showUnreadRemarks(terminal, report.remarks);
      printReport(call, outcome, root);
    }
    const failing = flags.strict ? ['error', 'warning'] : ['error'];
    return report.findings.some(({ severity }) => failing.includes(severity)) ? 1 : 0;
  },
});
