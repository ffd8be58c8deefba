import type { Context } from '../services/project/context.ts';
import { TerminalDialog } from '../ui/dialog.ts';
import { printFailure } from '../ui/failure.ts';
import type { Host } from '../ui/host.ts';
import { Terminal } from '../ui/terminal.ts';
import { COMMANDS } from './catalog.ts';
import { findCommand } from './find-command.ts';
import type { GlobalFlags } from './flags.ts';
import { overview } from './overview.ts';
import { parseArguments } from './parser.ts';

function contextFor(terminal: Terminal, { dryRun = false, verbose = 0, yes = false }: GlobalFlags): Context {
  const { args, stdin, stdout, stderr, ...host } = terminal.host;
  return {
    ...host,
    cwd: host.cwd(),
    home: host.env.HOME ?? host.env.USERPROFILE ?? '',
    dryRun,
    verbosity: verbose,
    assumeDefaults: yes,
    dialog: new TerminalDialog(terminal, yes),
    trace(step) {
      if (dryRun || verbose > 0) terminal.comment(step);
    },
  };
}

async function runCommand(terminal: Terminal, word: string, typed: string[]): Promise<number> {
  const { name, load } = await findCommand(COMMANDS, word);
  const { command } = await load();
  const { args, flags } = parseArguments(name, command, typed);
  if (flags.help) return runCommand(terminal, 'help', [name]);
  const context = contextFor(terminal, flags);
  // commander made the flags from the same options that their type is inferred from.
  return command.run({ args, flags: flags as never, context, terminal, commands: COMMANDS });
}

async function dispatch(terminal: Terminal): Promise<number> {
  const typed = terminal.host.args;
  const word = typed.find((arg) => !arg.startsWith('-'));
  if (word !== undefined) return runCommand(terminal, word, typed.toSpliced(typed.indexOf(word), 1));
  if (typed.some((arg) => /^--?h(?:elp)?$/.test(arg))) return runCommand(terminal, 'help', []);
  if (typed.some((arg) => /^--?version$/.test(arg))) return runCommand(terminal, 'version', []);
  terminal.comment(overview(COMMANDS));
  return 2;
}

/** Runs one command line and returns the exit status. */
export async function runCli(host: Host): Promise<number> {
  const terminal = new Terminal(host);
  try {
    const status = await dispatch(terminal);
    terminal.assertResultsWritten();
    return status;
  } catch (error) {
    return printFailure(terminal, error);
  }
}
