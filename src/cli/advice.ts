import { GcrError } from '../model/errors.ts';
import { shellQuote } from '../model/words.ts';

/** Its work may be done by the time of the refusal, and a second go would fold the next commit. */
const SPENT = /^--?fold$/;

/** Advice to run a command again keeps what was typed, but for the `revisions` where it names another. */
export function withTypedArguments(error: unknown, command: string, typed: string[], revisions: string[]): unknown {
  const name = typed.findIndex((word) => !word.startsWith('-'));
  const given = typed.filter((word, at) => at !== name && !SPENT.test(word));
  if (!(error instanceof GcrError) || given.length === 0 || given.includes('--')) return error;
  const flags = given.filter((word, at) => !revisions.includes(word) || given.lastIndexOf(word) !== at);
  const start = `'gcr ${command} `;
  const complete = (advice: string): string => {
    const kept = advice.split(start)[1]?.startsWith('-') ? given : flags;
    return advice.replace(start, () => start + kept.map((word) => `${shellQuote(word)} `).join(''));
  };
  error.next.splice(0, Infinity, ...error.next.map(complete));
  return error;
}
