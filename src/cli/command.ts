import type { Context } from '../services/project/context.ts';
import type { Terminal } from '../ui/terminal.ts';
import type { FlagName, Flags, OptionSpec } from './flags.ts';

export interface CommandCall<Given = unknown> {
  args: string[];
  flags: Given;
  context: Context;
  terminal: Terminal;
  /** For help and completion, which cannot import the catalog that imports them. */
  commands: CatalogEntry[];
}

/** One command. Help, completion, the man page and the command reference are all made from this. */
export interface CommandSpec<Options = readonly OptionSpec[], Given = never> {
  /** In commander's notation: '[branch]', '<hook> [args...]'. */
  args?: string;
  description: string;
  options?: Options;
  examples: [command: string, meaning: string][];
  /** Advice on an unknown flag, for a command whose arguments may start with a dash. */
  ifUnknownFlag?: string;
  /** Returns the exit status. Failures are thrown. */
  run(call: CommandCall<Given>): Promise<number>;
}

/** Gives `run` the flags that `options` declares, with their types. */
export function defineCommand<const Options extends readonly OptionSpec[] = []>(
  spec: CommandSpec<Options, Flags<Options>> & {
    options?: NoInfer<readonly OptionSpec<FlagName<Options[number]['flags']>>[]>;
  },
): CommandSpec<Options, Flags<Options>> {
  return spec;
}

export interface CatalogEntry {
  group: string;
  name: string;
  alias?: string;
  summary: string;
  load(): Promise<{ command: CommandSpec }>;
}

export interface LoadedCommand extends CatalogEntry {
  spec: CommandSpec;
}

export function loadCommands(commands: CatalogEntry[]): Promise<LoadedCommand[]> {
  return Promise.all(commands.map(async (command) => ({ ...command, spec: (await command.load()).command })));
}
