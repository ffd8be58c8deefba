import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Misspellings, searchSorted } from '../../model/misspellings.ts';

let list: string | undefined;
const known = new Map<string, readonly string[]>();

/** The list that scripts/misspellings.mjs made. It is read when the first word is looked up, and never parsed. */
export function misspellingsIn(assetDir: string): Misspellings {
  return (word) => {
    list ??= readFileSync(join(assetDir, 'misspellings.txt'), 'latin1');
    const corrections = known.get(word) ?? searchSorted(list, word);
    known.set(word, corrections);
    return corrections;
  };
}
