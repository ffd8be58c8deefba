import { version } from '../../package.json';
import { usageError } from '../model/errors.ts';
import { TerminalDialog } from '../ui/dialog.ts';
import { printFailure } from '../ui/failure.ts';
import type { Host } from '../ui/host.ts';
import { Terminal } from '../ui/terminal.ts';
import type { Context } from '../workflows/context.ts';
import { type CatalogEntry, COMMANDS, findCommand } from './catalog.ts';
import { overview } from './overview.ts';
import type { GlobalFlags } from './parser.ts';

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

async function requireCommand(name: string): Promise<CatalogEntry> {
  const found = findCommand(name);
  if (found) return found;
  const { nearest } = await import('../model/spelling.ts');
  const names = COMMANDS.map((command) => command.name);
  const guess = nearest(name, names);
  const advice = `${guess ? `Did you mean 'gcr ${guess}'? ` : ''}Run 'gcr help' to list the commands.`;
  throw usageError(`gcr has no command '${name}'`, advice);
}

async function printHelp(terminal: Terminal, topic: string | undefined): Promise<number> {
  if (topic === undefined) terminal.print(overview());
  else {
    const { name, load } = await requireCommand(topic);
    const { commandHelp } = await import('./command-help.ts');
    terminal.print(commandHelp(name, (await load()).command, terminal.width));
  }
  return 0;
}

async function dispatch(terminal: Terminal): Promise<number> {
  const typed = terminal.host.args;
  const [word, topic] = typed.filter((arg) => !arg.startsWith('-'));
  if (word === undefined && typed.some((arg) => /^--?version$/.test(arg))) {
    terminal.print(`gcr ${version}`);
    return 0;
  }
  if (word === 'help' || (word === undefined && typed.some((arg) => HELP_FLAG.test(arg))))
    return printHelp(terminal, topic);
  if (word === undefined) {
    terminal.comment(overview());
    return 2;
  }
  const { name, load } = await requireCommand(word);
  const [{ command }, { parseArguments }] = await Promise.all([load(), import('./parser.ts')]);
  const { args, flags } = parseArguments(name, command, typed.toSpliced(typed.indexOf(word), 1));
  if (flags.help) return printHelp(terminal, name);
  return command.run({ args, flags: flags as never, context: contextFor(terminal, flags), terminal });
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
