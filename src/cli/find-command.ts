import { usageError } from '../model/errors.ts';
import type { CatalogEntry } from './command.ts';

export async function findCommand(commands: CatalogEntry[], typed: string): Promise<CatalogEntry> {
  const found = commands.find(({ name, alias }) => name === typed || alias === typed);
  if (found) return found;
  const { nearest } = await import('../model/spelling.ts');
  const names = commands.map(({ name }) => name);
  const guess = nearest(typed, names);
  const advice = `${guess ? `Did you mean 'gcr ${guess}'? ` : ''}Run 'gcr help' to list the commands.`;
  throw usageError(`gcr has no command '${typed}'`, advice);
}
