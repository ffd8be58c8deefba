import { version } from '../../package.json';
import type { Context } from '../services/project/context.ts';
import { TerminalDialog } from '../ui/dialog.ts';
import { printFailure } from '../ui/failure.ts';
import type { Host } from '../ui/host.ts';
import { Terminal } from '../ui/terminal.ts';
import { requireCommand } from './catalog.ts';
import { overview } from './overview.ts';
import type { GlobalFlags } from './parser.ts';
import { type Arguments, readPlainArguments } from './plain-arguments.ts';

const HELP_FLAG = /^--?h(?:elp)?$/;

function contextFor(terminal: Terminal, { dryRun = false, verbose = 0, yes = false }: GlobalFlags): Context {
  const { cwd, env, platform, pid, parentPid, isRunning, self, assetDir, signal } = terminal.host;
  return {
    ...{
      cwd: cwd(),
      home: env.HOME ?? env.USERPROFILE ?? '',
      env,
      platform,
      pid,
      parentPid,
      isRunning,
      self,
      assetDir,
      signal,
    },
    ...{ dryRun, verbosity: verbose, assumeDefaults: yes, dialog: new TerminalDialog(terminal, yes) },
    trace(step) {
      if (dryRun || verbose > 0) terminal.comment(step);
    },
  };
}

async function runCommand(terminal: Terminal, word: string, typed: string[]): Promise<number> {
  const { name, load } = await requireCommand(word);
  const { command } = await load();
  const { args, flags }: Arguments<GlobalFlags> =
    readPlainArguments(command, typed) ?? (await import('./parser.ts')).parseArguments(name, command, typed);
  if (flags.help) return runCommand(terminal, 'help', [name]);
  return command.run({ args, flags: flags as never, context: contextFor(terminal, flags), terminal });
}

async function dispatch(terminal: Terminal): Promise<number> {
  const typed = terminal.host.args;
  const word = typed.find((arg) => !arg.startsWith('-'));
  // The list of commands needs no parser.
  if (word === undefined ? typed.some((arg) => HELP_FLAG.test(arg)) : typed.join() === 'help')
    terminal.print(overview());
  else if (word !== undefined) return runCommand(terminal, word, typed.toSpliced(typed.indexOf(word), 1));
  else if (typed.some((arg) => /^--?version$/.test(arg))) terminal.print(`gcr ${version}`);
  else {
    terminal.comment(overview());
    return 2;
  }
  return 0;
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
