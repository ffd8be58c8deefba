// Turns cspell's list of misspellings into sorted lines, which gcr searches without parsing them.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const PACKAGE = '@cspell/dict-en-common-misspellings';
const NOTICE = `# From ${PACKAGE} by Street Side Software, which draws on Wikipedia and crate-ci/typos.
# Filtered and reformatted. This file is under CC BY-SA 4.0: https://creativecommons.org/licenses/by-sa/4.0/
`;

export const misspellingsSource = join(dirname(createRequire(import.meta.url).resolve(PACKAGE)), 'dict/dict-en.json');

/** One line for each word: the misspelling, a tab, and its corrections with commas between them. */
export function misspellingsList() {
  const [{ suggestWords }] = JSON.parse(readFileSync(misspellingsSource, 'utf8')).dictionaryDefinitions;
  const lines = suggestWords
    .filter((entry) => /^[a-z]+->[ -~]+$/.test(entry))
    .map((entry) => `${entry.replace('->', '\t').replaceAll(', ', ',')}\n`);
  return NOTICE + lines.sort().join('');
}
