import type { CatalogEntry } from './command.ts';
import { GLOBAL_OPTIONS } from './flags.ts';

export const TAGLINE = 'contribute to Gerrit projects, Go above all, in fewer review rounds';

/** The page of `gcr help`. It needs only the catalog, so it loads no command. */
export function overview(commands: CatalogEntry[]): string {
  const row = (name: string, text: string): string => `  ${name.padEnd(15)}${text}`;
  const groups = [...new Set(commands.map(({ group }) => group))].flatMap((group) => [
    `${group}:`,
    ...commands
      .filter((command) => command.group === group)
      .map(({ name, alias, summary }) => row(alias ? `${name}, ${alias}` : name, summary)),
    '',
  ]);
  return [
    `gcr: ${TAGLINE}`,
    '',
    'Usage: gcr <command> [options]',
    '',
    ...groups,
    'Global options:',
    ...GLOBAL_OPTIONS.map(({ flags, help }) => row(flags, help)),
    row('--version', "print gcr's version"),
    '',
    "New here? Run 'gcr setup'. For a command's flags, run 'gcr help <command>'.",
  ].join('\n');
}
