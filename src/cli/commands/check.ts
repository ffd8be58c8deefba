import { resolve } from 'node:path';
import { loadRules } from '../../checks/catalog.ts';
import { decodeText } from '../../model/decode.ts';
import { GcrError, usageError } from '../../model/errors.ts';
import { LIMITS } from '../../model/limits.ts';
import { rememberNotes } from '../../services/checking/notes.ts';
import type { CheckOptions } from '../../services/checking/scope.ts';
import { isProject, openWorkspace, type Project } from '../../services/project/project.ts';
import { readText } from '../../system/files.ts';
import { renderMends, renderProposal } from '../../ui/mends.ts';
import { renderPatch } from '../../ui/patch.ts';
import { showUnreadRemarks } from '../../ui/remarks.ts';
import { renderFindings, renderGaps, renderLeftOut, renderSummary } from '../../ui/report.ts';
import { reportAsJson, reportAsSarif } from '../../ui/report-formats.ts';
import { type CheckOutcome, type CheckTarget, check } from '../../workflows/check/check.ts';
import { type CommandCall, defineCommand } from '../command.ts';
import type { Flags, Supplies } from '../flags.ts';

const OPTIONS = [
  { flags: '--message <file>', help: 'check one uncommitted message; - is standard input', conflicts: ['files'] },
  { flags: '--files', help: 'check whole files or folders, in or outside a repository' },
  {
    flags: '--worktree',
    help: "check what 'gcr change -a' would commit",
    conflicts: ['files', 'message', 'fix'],
  },
  { flags: '--offline', help: 'skip the checks that need the network' },
  { flags: '--only <ids>', help: 'run only these rules or groups (a comma list)', list: 'commas' },
  { flags: '--skip <ids>', help: 'leave out these rules or groups', list: 'commas' },
  { flags: '--strict', help: 'exit 1 on warnings too' },
  { flags: '--fix', help: 'mend what is safe to mend; with --message, print the mended text' },
  { flags: '--unsafe', help: 'with --fix, also make the rewrites that a person should read' },
  { flags: '--vet', help: 'run go vet even where build/compile is off' },
  { flags: '--test', help: 'also run the tests of the touched and the dependent packages' },
  { flags: '--generate', help: 'also run go generate, in a copy, and compare' },
  { flags: '--budget <seconds>', help: 'how long the Go tools may take; 0 is no limit' },
  { flags: '--format <format>', help: 'the form of the output', choices: ['text', 'json', 'sarif'] },
  { flags: '--json', help: 'short for --format json' },
] as const;

async function targetOf({ args, flags, context, terminal }: CommandCall<Flags<typeof OPTIONS>>): Promise<CheckTarget> {
  const { message: path } = flags;
  if (flags.unsafe && !flags.fix) throw usageError('--unsafe goes with --fix', "Run 'gcr check --fix --unsafe'.");
  if (flags.worktree) {
    if (args.length > 0) throw usageError('--worktree takes no revision', "Run 'gcr check --worktree'.");
    return { kind: 'worktree' };
  }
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

function printMendedFiles({ context, terminal }: CommandCall, { mendedFiles = [] }: CheckOutcome): void {
  for (const { path, patch } of mendedFiles) {
    terminal.comment(`${context.dryRun ? 'Would mend' : 'Mended'} ${path}`);
    if (patch) terminal.comment(renderPatch(patch));
  }
}

/** `project` is given when commits were checked, since their paths start at its root. */
function printReport(
  { context, terminal, flags }: CommandCall<Flags<typeof OPTIONS>>,
  outcome: CheckOutcome,
  project: Project | undefined,
): void {
  const { report, commits, showNotes, mendedMessage } = outcome;
  showUnreadRemarks(terminal, report.remarks);
  if (project && showNotes) rememberNotes(project, outcome);
  const paths = project && { root: project.root, cwd: context.cwd };
  const findings = renderFindings(report, { commits, showNotes, width: terminal.width, paths });
  const isEmpty = project !== undefined && commits.length === 0;
  // When the mended message is the result, the report is commentary.
  const show = mendedMessage === undefined ? 'print' : 'comment';
  if (mendedMessage) terminal.print(mendedMessage.replace(/\n$/, ''));
  if (findings) terminal[show](findings);
  for (const gap of isEmpty ? [] : renderGaps(report)) context.dialog.say(gap);
  terminal[show](
    isEmpty && !findings
      ? 'There is no commit to check.'
      : renderSummary(report, showNotes, flags.worktree ? 'gcr change -a -q && gcr check --fix' : undefined),
  );
}

export const command = defineCommand({
  args: '[rev|range|path...]',
  description:
    'Check the pending commits, or a REV or range A..B, for what a bot or a reviewer would send back. Code is judged only on the lines that a commit touches. An error exits 1.',
  options: OPTIONS,
  examples: [
    ['gcr check', 'check the pending commits'],
    ['gcr check --fix', "mend them; 'gcr undo' takes that back"],
    ['gcr check --worktree --test', 'try the edits that are not committed yet, and run the tests'],
    ['gcr check --offline --only message origin/main~20..origin/main', 'check the messages of other commits'],
    ['gcr check --files ./pkg --format sarif', 'check whole files, for a code scanner'],
  ],
  async run(call) {
    const { flags, context, terminal } = call;
    const target = await targetOf(call);
    const options = flags satisfies Supplies<CheckOptions & { fix: boolean }, 'guarded'>;
    const workspace = await openWorkspace(context);
    const format = flags.format ?? (flags.json ? 'json' : 'text');
    const outcome = await check(workspace, target, options, {
      mends: (mended) => terminal[format === 'text' ? 'print' : 'comment'](renderMends(mended, context.dryRun)),
      proposal: (mended) => terminal.comment(renderProposal(mended)),
    });
    const { report, mendedMessage, leftOut } = outcome;
    printMendedFiles(call, outcome);
    const uncommitted = leftOut?.paths;
    if (format === 'json') terminal.printJson({ ...reportAsJson(report), message: mendedMessage, uncommitted });
    else if (format === 'sarif') terminal.printJson(reportAsSarif(report, await loadRules()));
    else {
      const isOfCommits = target.kind === 'revision' || target.kind === 'worktree';
      printReport(call, outcome, isOfCommits && isProject(workspace) ? workspace : undefined);
    }
    if (leftOut) context.dialog.warn(renderLeftOut(leftOut.paths, leftOut.someStaged));
    const failing = flags.strict ? ['error', 'warning'] : ['error'];
    return report.findings.some(({ severity }) => failing.includes(severity)) ? 1 : 0;
  },
});
