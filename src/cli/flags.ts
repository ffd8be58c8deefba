export interface OptionSpec<Name extends string = string> {
  /** In commander's notation: '-m, --message <text>'. `--no-x` sets x to false. */
  flags: string;
  help: string;
  /** Repeatable, and collected into an array; 'commas' also splits each value. */
  list?: 'commas' | 'whole';
  choices?: readonly string[];
  /** The flags that it cannot go with, by their names in `Flags`. */
  conflicts?: readonly Name[];
}

type CamelCase<Text> = Text extends `${infer Head}-${infer Rest}` ? `${Head}${Capitalize<CamelCase<Rest>>}` : Text;

/** '-o, --push-option <option>' is pushOption, and '--no-verify' is verify. */
export type FlagName<Notation> = Notation extends `${infer Switch} <${string}`
  ? FlagName<Switch>
  : Notation extends `--no-${infer Long}`
    ? CamelCase<Long>
    : Notation extends `${string}--${infer Long}`
      ? CamelCase<Long>
      : never;

type FlagValue<Option> = Option extends { list: string }
  ? string[]
  : Option extends { choices: readonly (infer Choice)[] }
    ? Choice
    : Option extends { flags: `${string}<${string}` }
      ? string
      : boolean;

/** What commander makes of these options. A flag that was not given is undefined. */
export type Flags<Options extends readonly OptionSpec[]> = {
  [Option in Options[number] as FlagName<Option['flags']>]: FlagValue<Option> | undefined;
};

/**
 * For flags that go to a workflow whole: `flags satisfies Supplies<Options>`. Without it, an optional option whose flag
 * is missing or renamed would compile.
 */
export type Supplies<Options, Except extends keyof Options = never> = Record<Exclude<keyof Options, Except>, unknown>;

export const GLOBAL_OPTIONS = [
  { flags: '-n, --dry-run', help: 'change nothing; print what would be done' },
  { flags: '-v, --verbose', help: 'print the steps that make changes; twice, every git call' },
  { flags: '-y, --yes', help: 'accept the default of each question' },
  { flags: '-h, --help', help: 'show help' },
] as const;

export type GlobalFlags = Partial<Omit<Flags<typeof GLOBAL_OPTIONS>, 'verbose'> & { verbose: number }>;
