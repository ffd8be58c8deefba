import { CATALOG } from './catalog.ts';
import { GLOBAL_OPTIONS } from './global-options.ts';

export const TAGLINE = 'contribute to Gerrit projects, Go above all, in fewer review rounds';

/** The page of `gcr help`. It needs only the catalog, so it loads no command. */
export function overview(): string {
  const row = (name: string, text: string): string => `  ${name.padEnd(15)}${text}`;
  const groups = Object.entries(CATALOG).flatMap(([group, commands]) => [
    `${group}:`,
    ...commands.map(({ name, alias, summary }) => row(alias ? `${name}, ${alias}` : name, summary)),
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
    '',
    "New here? Run 'gcr setup'. For a command's flags, run 'gcr help <command>'.",
  ].join('\n');
}
