import type { CommandSpec } from './command.ts';

export interface CatalogEntry {
  name: string;
  alias?: string;
  summary: string;
  load(): Promise<{ command: CommandSpec }>;
}

function entry(name: string, summary: string, load: CatalogEntry['load'], alias?: string): CatalogEntry {
  return { name, summary, load, alias };
}

/** Every command, by group. Only the one that runs is loaded. */
export const CATALOG: Record<string, CatalogEntry[]> = {
  Everyday: [
    // + change, sync

    entry('check', 'find what a bot or a reviewer would send back', () => import('./commands/check.ts')),

    // + mail, pending
  ],
  'First time': [
    // + setup, doctor
    entry('issue', 'tell whether an issue is ready to be worked on', () => import('./commands/issue.ts')),
    entry('explain', 'list the rules, or give the reason for one', () => import('./commands/explain.ts')),
  ],
  Review: [
    // + comments, reply, diff, web
    // + submit
    // + abandon, restore
  ],
  'Stacks and upkeep': [],
  Go: [
    entry('gofmt', 'format the changed Go files, staged and unstaged', () => import('./commands/gofmt.ts')),
    entry('bench', 'compare the benchmarks before and after the change', () => import('./commands/bench.ts')),
  ],
  Plumbing: [],
};

export const COMMANDS: CatalogEntry[] = Object.values(CATALOG).flat();

export function findCommand(name: string): CatalogEntry | undefined {
  return COMMANDS.find((command) => command.name === name || command.alias === name);
}
