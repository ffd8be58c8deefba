import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../test/support/world.ts';

const PAGE = 'docs/performance.md';
const FIGURES = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;

const printed = [];

export function say(line) {
  console.log(line);
  printed.push(line);
}

/** Prints a Markdown table row by row. One that gets no rows is left out. */
export function table(...headings) {
  const print = (cells) => say(`| ${cells.join(' | ')} |`);
  let isStarted = false;
  return (...cells) => {
    if (!isStarted) {
      say('');
      print(headings);
      print(headings.map(() => '---'));
    }
    isStarted = true;
    print(cells);
  };
}

export const ms = (result) => `${result.ms.toFixed(0)} ms`;

export function verdict(ratio, target) {
  return `${target}${Number(ratio.toFixed(2)) <= target ? '' : ' missed'}`;
}

/** Puts all that was printed in the manual, in place of the figures there. */
export function writePage() {
  const path = join(ROOT, PAGE);
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(FIGURES, () => `\n${printed.join('\n')}\n\n`),
  );
  execSync(`npx biome format --write ${PAGE}`, { cwd: ROOT });
}
