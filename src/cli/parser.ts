import { Command, CommanderError, Option } from 'commander';
import { usageError } from '../model/errors.ts';
import type { CommandSpec } from './command.ts';
import { GLOBAL_OPTIONS, type GlobalFlags, type OptionSpec } from './flags.ts';
import { translateGoFlags } from './go-flags.ts';

function toOption({ flags, help, list, choices, conflicts }: OptionSpec): Option {
  const option = new Option(flags, help);
  if (choices) option.choices(choices);
  if (conflicts) option.conflicts([...conflicts]);
  if (option.long === '--verbose') option.argParser((_, count: number = 0) => count + 1);
  if (list) {
    const items = (value: string): string[] =>
      list === 'whole' ? [value] : value.split(',').flatMap((item) => item.trim() || []);
    option.argParser((value, earlier: string[] = []) => [...earlier, ...items(value)]);
  }
  return option;
}

function buildCommand(name: string, spec: CommandSpec): Command {
  const command = new Command(`gcr ${name}`).description(spec.description).helpOption(false).exitOverride();
  if (spec.args) command.arguments(spec.args);
  for (const option of spec.options ?? []) command.addOption(toOption(option));
  for (const option of GLOBAL_OPTIONS) command.addOption(toOption(option).helpGroup('Global options:'));
  return command.configureOutput({ writeErr: () => {} });
}

export function commandHelp(name: string, spec: CommandSpec, width: number): string {
  const command = buildCommand(name, spec).configureHelp({ helpWidth: Math.min(width, 80) });
  const examples = spec.examples.map(([line, meaning]) => `  ${line}\n      ${meaning}`);
  return [command.helpInformation(), 'Examples:', ...examples].join('\n');
}

export function parseArguments(
  name: string,
  spec: CommandSpec,
  typed: string[],
): { args: string[]; flags: GlobalFlags } {
  const command = buildCommand(name, spec);
  const args = translateGoFlags(typed, command.options);
  const beforeOperands = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (beforeOperands.includes('--help')) return { args: [], flags: { help: true } };
  try {
    command.parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const [what = '', guess] = error.message.replace(/^error: /, '').split('\n');
    const advice = error.code === 'commander.unknownOption' ? spec.ifUnknownFlag : undefined;
    const next = [guess?.slice(1, -1), advice, `Run 'gcr help ${name}' for its usage.`];
    throw usageError(what, next.filter(Boolean).join(' '));
  }
  return { args: command.args, flags: command.opts() };
}
