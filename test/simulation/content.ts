// The project's files are rows of slots. Two edits of one slot conflict; edits of different slots merge.
import { type Tokens, tokensIn, union, without } from './tokens.ts';

export const FILES = ['a.txt', 'b.txt', 'c.txt'];
const SLOTS = 30;

export const fileOf = (slot: number) => FILES[slot % FILES.length];

export function emptyFiles() {
  const files = Object.fromEntries(FILES.map((name) => [name, '']));
  for (let slot = 0; slot < SLOTS; slot++) {
    // git joins conflicts that are up to three lines apart.
    files[fileOf(slot)] += `slot ${slot}\n${[1, 2, 3, 4].map((line) => `  gap ${slot}.${line}\n`).join('')}`;
  }
  return files;
}

export const withToken = (text: string, slot: number, token: string) =>
  text.replace(`slot ${slot}\n`, `slot ${slot}\n${token}\n`);

export type Side = 'first' | 'second' | 'both';

const CONFLICT = /^<{7}.*\n([\s\S]*?)^={7}\n([\s\S]*?)^>{7}.*\n/gm;

/** Settles every conflict in `text` for one side, and adds the line `typed` to the first. */
export function resolve(text: string, side: Side, typed?: string) {
  const [shown, kept]: Tokens[][] = [[], []];
  const resolved = text.replace(CONFLICT, (conflict, first, second) => {
    const lines = { first, second, both: first + second }[side].split(/(?<=\n)/);
    const chosen = [...new Set(lines), typed && shown.length === 0 ? `${typed}\n` : ''].join('');
    shown.push(tokensIn(conflict));
    kept.push(tokensIn(chosen));
    return chosen;
  });
  return { text: resolved, kept: union(kept), discarded: without(union(shown), union(kept)) };
}
