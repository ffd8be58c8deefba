import { usageError } from '../model/errors.ts';
import type { CatalogEntry } from './command.ts';

/** For those whose fingers know git. */
const INSTEAD: [typed: string[], advice: string][] = [
  [['commit', 'amend'], "'gcr change' commits your staged edits, or amends the change with them; -a takes all edits."],
  [['push', 'upload', 'review'], "'gcr mail' checks your change and uploads it for review."],
  [['log', 'list'], "'gcr pending' lists your changes, and 'gcr status' shows the one in hand."],
  [['pull', 'fetch', 'rebase'], "'gcr sync' fetches, and rebases your changes onto the latest code."],
  [
    ['checkout', 'switch', 'branch'],
    "'gcr change NAME' switches to a branch or starts it; a number checks out that change.",
  ],
];

export async function findCommand(commands: CatalogEntry[], typed: string): Promise<CatalogEntry> {
  const found = commands.find(({ name, alias }) => name === typed || alias === typed);
  if (found) return found;
  const instead = INSTEAD.find(([words]) => words.includes(typed));
  if (instead) throw usageError(`gcr has no command '${typed}'`, instead[1]);
  const { nearest } = await import('../model/spelling.ts');
  const names = commands.map(({ name }) => name);
  const guess = nearest(typed, names);
  const advice = `${guess ? `Did you mean 'gcr ${guess}'? ` : ''}Run 'gcr help' to list the commands.`;
  throw usageError(`gcr has no command '${typed}'`, advice);
}
