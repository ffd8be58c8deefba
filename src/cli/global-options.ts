import type { OptionSpec } from './command.ts';

export const GLOBAL_OPTIONS: OptionSpec[] = [
  { flags: '-n, --dry-run', help: 'change nothing; print what would be done' },
  { flags: '-v, --verbose', help: 'print the steps that make changes; twice, every git call' },
  { flags: '-y, --yes', help: 'accept the default of each question' },
  { flags: '-h, --help', help: 'show help' },
];
