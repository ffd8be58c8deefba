import { usageError } from '../model/errors.ts';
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
    entry('change', 'commit or amend your change; switch or start a branch', () => import('./commands/change.ts')),
    entry('sync', 'fetch, and rebase your changes onto the latest code', () => import('./commands/sync.ts')),
    entry('check', 'find what a bot or a reviewer would send back', () => import('./commands/check.ts')),
    entry('mail', 'check your change and upload it for review', () => import('./commands/mail.ts'), 'm'),
    entry('pending', 'list your changes, and whose turn it is', () => import('./commands/pending.ts')),
  ],
  'First time': [
    entry('setup', 'get this clone ready for Gerrit, step by step', () => import('./commands/setup.ts')),
    entry('doctor', 'check your credentials, agreement and tools', () => import('./commands/doctor.ts')),
    entry('issue', 'tell whether an issue is ready to be worked on', () => import('./commands/issue.ts')),
    entry('explain', 'list the rules, or give the reason for one', () => import('./commands/explain.ts')),
  ],
  Review: [
    entry('comments', 'read the open review threads', () => import('./commands/comments.ts')),
    entry('reply', 'answer review threads, or apply a suggested edit', () => import('./commands/reply.ts')),
    entry('diff', 'show what changed since a mail or a patch set', () => import('./commands/diff.ts')),
    entry('web', 'open a change in the browser', () => import('./commands/web.ts')),
    entry('submit', 'have Gerrit merge an approved change', () => import('./commands/submit.ts')),
    entry('abandon', 'close a change without merging it', () => import('./commands/abandon.ts')),
    entry('restore', 'reopen an abandoned change', () => import('./commands/restore.ts')),
  ],
  'Stacks and upkeep': [
    entry('reword', 'edit the messages of pending commits', () => import('./commands/reword.ts')),
    entry('rebase-work', 'reorder or squash pending commits', () => import('./commands/rebase-work.ts')),
    entry('undo', 'reverse the last gcr command', () => import('./commands/undo.ts')),
    entry('prune', 'delete the branches of merged or abandoned changes', () => import('./commands/prune.ts')),
    entry('sync-branch', 'merge the parent into a development branch', () => import('./commands/sync-branch.ts')),
    entry(
      'branchpoint',
      'print the commit where this branch left its upstream',
      () => import('./commands/branchpoint.ts'),
    ),
  ],
  Go: [
    entry('gofmt', 'format the changed Go files, staged and unstaged', () => import('./commands/gofmt.ts')),
    entry('bench', 'compare the benchmarks before and after the change', () => import('./commands/bench.ts')),
  ],
  Plumbing: [
    entry('hooks', 'install the git hooks', () => import('./commands/hooks.ts')),
    entry('hook-invoke', 'do the work of a git hook', () => import('./commands/hook-invoke.ts')),
    entry('completion', 'print a completion script for your shell', () => import('./commands/completion.ts')),
    entry('help', "list the commands, or show one's flags", () => import('./commands/help.ts')),
  ],
};

export const COMMANDS: CatalogEntry[] = Object.values(CATALOG).flat();

export async function requireCommand(name: string): Promise<CatalogEntry> {
  const found = COMMANDS.find((command) => command.name === name || command.alias === name);
  if (found) return found;
  const { nearest } = await import('../model/spelling.ts');
  const guess = nearest(
    name,
    COMMANDS.map((command) => command.name),
  );
  const advice = `${guess ? `Did you mean 'gcr ${guess}'? ` : ''}Run 'gcr help' to list the commands.`;
  throw usageError(`gcr has no command '${name}'`, advice);
}

export interface LoadedCommand extends CatalogEntry {
  spec: CommandSpec;
}

export function loadAllCommands(): Promise<LoadedCommand[]> {
  return Promise.all(COMMANDS.map(async (command) => ({ ...command, spec: (await command.load()).command })));
}
