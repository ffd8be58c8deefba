import type { Change } from '../model/change.ts';

const AT_ONCE = 4;

/** Quotes a value for a query. One that could end its quotes, in Gerrit or in a shell, gives undefined. */
export function searchTerm(value: string): string | undefined {
  return /^[\p{L}\p{N}_][\p{L}\p{N}_ .@/+=~-]*$/u.test(value) ? `"${value}"` : undefined;
}

/** Search terms for changes. Gerrit refuses a malformed id at the push, so none can name a change. */
export function idTerms(changeIds: string[]): string[] {
  return [...new Set(changeIds)].filter((id) => /^I[0-9a-f]{40}$/.test(id));
}

export function numberTerms(numbers: number[]): string[] {
  const possible = [...new Set(numbers)].filter((number) => Number.isInteger(number) && number > 0 && number < 2 ** 31);
  return possible.map((number) => `change:${number}`);
}

export const OWN_TERMS = ['(owner:self is:open)', '(attention:self is:open)'];

export function anyOf(terms: string[], project: string | undefined): string {
  const name = project && searchTerm(project);
  return `${name ? `project:${name} ` : ''}(${terms.join(' OR ')})`;
}

/** Runs `search` over even batches of at most `size` terms, a few at a time. Each change comes once, oldest first. */
export async function searchInBatches(
  terms: string[],
  size: number,
  search: (batch: string[]) => Promise<Change[]>,
): Promise<Change[]> {
  const waiting = [...terms];
  const each = Math.ceil(terms.length / Math.ceil(terms.length / size));
  const found = new Map<number, Change>();
  const work = async (): Promise<void> => {
    try {
      while (waiting.length > 0) {
        for (const change of await search(waiting.splice(0, each))) found.set(change.number, change);
      }
    } finally {
      // After a failure, the other workers start nothing new.
      waiting.length = 0;
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return [...found.values()].sort((a, b) => a.number - b.number);
}

export function statusOf(word: string): Change['status'] {
  return word === 'MERGED' ? 'merged' : word === 'ABANDONED' ? 'abandoned' : 'open';
}
