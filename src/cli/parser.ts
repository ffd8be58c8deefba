import { Command, CommanderError, Option } from 'commander';
import { usageError } from '../model/errors.ts';
import type { CommandSpec, OptionSpec } from './command.ts';
import { GLOBAL_OPTIONS } from './global-options.ts';
import { translateGoFlags } from './go-flags.ts';
import type { Arguments } from './plain-arguments.ts';

export interface GlobalFlags {
  dryRun?: boolean;
  verbose?: number;
  yes?: boolean;
  help?: boolean;
}

export function toOption({ flags, help, list, choices, conflicts }: OptionSpec): Option {
  const option = new Option(flags, help);
  if (choices) option.choices(choices);
  if (conflicts) option.conflicts(conflicts);
  if (option.long === '--verbose') option.argParser((_, count: number = 0) => count + 1);
  if (list) {
    const items = (value: string): string[] =>
      list === 'whole' ? [value] : value.split(',').flatMap((item) => item.trim() || []);
    option.argParser((value, earlier: string[] = []) => [...earlier, ...items(value)]);
  }
  return option;
}

export function buildCommand(name: string, spec: CommandSpec): Command {
  const command = new Command(`gcr ${name}`).description(spec.description).helpOption(false).exitOverride();
  if (spec.args) command.arguments(spec.args);
  for (const option of spec.options ?? []) command.addOption(toOption(option));
  for (const option of GLOBAL_OPTIONS) command.addOption(toOption(option).helpGroup('Global options:'));
  return command.configureOutput({ writeErr: () => {} });
}

export function parseArguments(name: string, spec: CommandSpec, typed: string[]): Arguments<GlobalFlags> {
  const command = buildCommand(name, spec);
  const args = translateGoFlags(typed, command.options);
  const beforeOperands = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (beforeOperands.includes('--help')) return { args: [], flags: { help: true } };
  try {
    command.parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    const [what = '', guess] = error.message.replace(/^error: /, '').split('\n');
    throw usageError(what, `${guess ? `${guess.slice(1, -1)} ` : ''}Run 'gcr help ${name}' for its usage.`);
  }
  return { args: command.args, flags: command.opts() };
}
