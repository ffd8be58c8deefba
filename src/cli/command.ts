import type { Context } from '../services/project/context.ts';
import type { Terminal } from '../ui/terminal.ts';

export interface OptionSpec {
  /** In commander's notation: '-m, --message <text>'. Every long flag also works with one dash; `--no-x` sets x to false. */
  flags: string;
  help: string;
  /** Repeatable, and collected into an array; 'commas' also splits each value. */
  list?: 'commas' | 'whole';
  choices?: string[];
  /** Attribute names of the options that it cannot go with. */
  conflicts?: string[];
}

export interface CommandCall<Flags> {
  args: string[];
  flags: Flags;
  context: Context;
  terminal: Terminal;
}

/** One command. Help, completion, the man page and the command reference are all made from this. */
export interface CommandSpec<Flags = never> {
  /** In commander's notation: '[branch]', '<hook> [args...]'. */
  args?: string;
  description: string;
  options?: OptionSpec[];
  examples: [command: string, meaning: string][];
  /** Returns the exit status. Failures are thrown. */
  run(invocation: CommandCall<Flags>): Promise<number>;
}
