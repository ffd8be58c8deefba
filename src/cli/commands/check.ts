import { resolve } from 'node:path';
import { decodeText } from '../../model/decode.ts';
import { LIMITS } from '../../model/limits.ts';
import { readText } from '../../system/files.ts';
import { renderFindings, renderGaps, renderSummary } from '../../ui/report.ts';
import { reportAsJson } from '../../ui/report-formats.ts';
import type { Subject } from '../../workflows/check/inspection.ts';
import { runChecks } from '../../workflows/check/run-checks.ts';
import { type CheckOptions, scopeOf, selectCommits } from '../../workflows/check/scope.ts';
import { openSurroundings, type Project } from '../../workflows/project.ts';
import type { CommandSpec } from '../command.ts';

interface Flags extends CheckOptions {
  message?: string;
  files?: boolean;
  json?: boolean;
}

export const command: CommandSpec<Flags> = {
  args: '[rev|path...]',
  description: 'Check the pending commits.',
  options: [
    { flags: '--message <file>', help: 'check one message' },
    { flags: '--files', help: 'check whole files or folders' },
    { flags: '--offline', help: 'skip the checks that need the network' },
    { flags: '--only <ids>', help: 'run only these rules or groups', list: 'commas' },
    { flags: '--skip <ids>', help: 'leave out these rules or groups', list: 'commas' },
    { flags: '--vet', help: 'also run go vet on the touched packages' },
    { flags: '--json', help: 'print JSON' },
  ],
  examples: [['gcr check', 'check the pending commits']],
  async run({ args, flags, context, terminal }) {
    const surroundings = await openSurroundings(context);
    const { message } = flags;
    let subject: Subject;
    if (message === '-')
      subject = { kind: 'message', text: decodeText(await terminal.readInput(1e6), 'standard input') };
    else if (message) subject = { kind: 'message', text: readText(resolve(message), LIMITS.messageBytes) ?? '' };
    else if (flags.files) subject = { kind: 'files', paths: args };
    else subject = await selectCommits(surroundings as Project, args[0]);
    const report = await runChecks(scopeOf(surroundings, subject, flags));
    const view = { commits: subject.kind === 'commits' ? subject.commits : [], showNotes: true, width: terminal.width };
    if (flags.json) terminal.printJson(reportAsJson(report));
    else terminal.print([renderFindings(report, view), ...renderGaps(report), renderSummary(report, true)].join('\n'));
    return report.findings.some(({ severity }) => severity === 'error') ? 1 : 0;
  },
};
