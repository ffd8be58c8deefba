import { GcrError } from '../model/errors.ts';
import { shellQuote } from '../model/words.ts';

/** Its work may be done by the time of the refusal, and a second go would fold the next commit. */
const SPENT = /^--?fold$/;

/** Advice to run a command with one more flag keeps what was typed, so that following it loses nothing. */
export function withTypedArguments(error: unknown, command: string, typed: string[]): unknown {
  const name = typed.findIndex((word) => !word.startsWith('-'));
  const given = typed.filter((word, at) => at !== name && !SPENT.test(word));
  if (!(error instanceof GcrError) || given.length === 0 || given.includes('--')) return error;
  const line = `'gcr ${command} ${given.map(shellQuote).join(' ')} `;
  error.next.splice(0, Infinity, ...error.next.map((advice) => advice.replace(`'gcr ${command} `, () => line)));
  return error;
}
