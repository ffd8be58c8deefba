import { GcrError } from '../model/errors.ts';
import { shellQuote } from '../model/words.ts';

/** Advice to run a command with one more flag keeps what was typed, so that following it loses nothing. */
export function withTypedArguments(error: unknown, command: string, typed: string[]): unknown {
  const given = typed.toSpliced(
    typed.findIndex((word) => !word.startsWith('-')),
    1,
  );
  if (!(error instanceof GcrError) || given.length === 0 || given.includes('--')) return error;
  const line = `'gcr ${command} ${given.map(shellQuote).join(' ')} `;
  error.next.splice(0, Infinity, ...error.next.map((advice) => advice.replace(`'gcr ${command} `, () => line)));
  return error;
}
