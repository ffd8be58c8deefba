import type { CatalogEntry } from './command.ts';

type Row = [name: string, summary: string, load: CatalogEntry['load'], alias?: string];

/** Every command, by group. Only the one that runs is loaded. */
const GROUPS: Record<string, Row[]> = {
  Everyday: [
    ['change', 'commit or amend your change; switch or start a branch', () => import('./commands/change.ts')],
    ['sync', 'fetch, and rebase your changes onto the latest code', () => import('./commands/sync.ts')],
    ['check', 'find what a bot or a reviewer would send back', () => import('./commands/check.ts')],
    ['mail', 'check your change and upload it for review', () => import('./commands/mail.ts'), 'm'],
    ['status', 'show what your change is waiting for', () => import('./commands/status.ts')],
    ['pending', 'list your changes, and whose turn it is', () => import('./commands/pending.ts')],
  ],
  'First time': [
    ['setup', 'get this clone ready for Gerrit, step by step', () => import('./commands/setup.ts')],
    ['doctor', 'check your credentials, agreement and tools', () => import('./commands/doctor.ts')],
    ['issue', 'tell whether an issue is ready to be worked on', () => import('./commands/issue.ts')],
    ['explain', 'list the rules, or give the reason for one', () => import('./commands/explain.ts')],
  ],
  Review: [
    ['comments', 'read the review: open threads, and whatever is new', () => import('./commands/comments.ts')],
    ['reply', 'answer review threads, or apply a suggested edit', () => import('./commands/reply.ts')],
    ['diff', 'show what changed since a mail or a patch set', () => import('./commands/diff.ts')],
    ['web', 'open a change in the browser', () => import('./commands/web.ts')],
    ['submit', 'have Gerrit merge an approved change', () => import('./commands/submit.ts')],
    ['abandon', 'close a change without merging it', () => import('./commands/abandon.ts')],
    ['restore', 'reopen an abandoned change', () => import('./commands/restore.ts')],
  ],
  'Stacks and upkeep': [
    ['reword', 'edit the messages of pending commits', () => import('./commands/reword.ts')],
    ['rebase-work', 'reorder or squash pending commits', () => import('./commands/rebase-work.ts')],
    ['backport', 'copy a change to a release branch', () => import('./commands/backport.ts')],
    ['reland', 'make a reverted change again', () => import('./commands/reland.ts')],
    ['undo', 'reverse the last gcr command', () => import('./commands/undo.ts')],
    ['redo', 'take back the last undo', () => import('./commands/redo.ts')],
    ['prune', 'delete the branches of merged or abandoned changes', () => import('./commands/prune.ts')],
    ['sync-branch', 'merge the parent into a development branch', () => import('./commands/sync-branch.ts')],
    ['branchpoint', 'print the commit where this branch left its upstream', () => import('./commands/branchpoint.ts')],
  ],
  Go: [
    ['gofmt', 'format the changed Go files, staged and unstaged', () => import('./commands/gofmt.ts')],
    ['bench', 'compare the benchmarks before and after the change', () => import('./commands/bench.ts')],
  ],
  Plumbing: [
    ['hooks', 'install the git hooks', () => import('./commands/hooks.ts')],
    ['hook-invoke', 'do the work of a git hook', () => import('./commands/hook-invoke.ts')],
    ['completion', 'print a completion script for your shell', () => import('./commands/completion.ts')],
    ['help', "list the commands, or show one's flags", () => import('./commands/help.ts')],
    ['version', "print gcr's version", () => import('./commands/version.ts')],
  ],
};

export const COMMANDS: CatalogEntry[] = Object.entries(GROUPS).flatMap(([group, rows]) =>
  rows.map(([name, summary, load, alias]) => ({ group, name, summary, load, alias })),
);
