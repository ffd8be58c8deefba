import type { Hunk } from '../model/line-map.ts';
import type { Git } from './git.ts';
import { parseHunks } from './hunks.ts';

/** Lines by their bytes, as Latin-1, without line ends and whatever file they are in. */
export interface ChangedLines {
  added: Set<string>;
  removed: Set<string>;
}

// Merges use the histogram algorithm, so this finds the same hunks.
const PATCH = ['diff-tree', '-r', '-p', '-U0', '--text', '--histogram', '--no-renames', '--ignore-submodules'];

async function readPatch(git: Git, revisions: string[], sides: number): Promise<ChangedLines> {
  const lines: ChangedLines = { added: new Set(), removed: new Set() };
  const [plus, minus] = ['+'.repeat(sides), '-'.repeat(sides)];
  let inHunk = false;
  for (const line of (await git.readBytes([...PATCH, ...revisions, '--'])).toString('latin1').split(/\r?\n/)) {
    if (line.startsWith('@@') || line.startsWith('diff ')) inHunk = line.startsWith('@@');
    else if (inHunk && line.startsWith(plus)) lines.added.add(line.slice(sides));
    else if (inHunk && line.startsWith(minus)) lines.removed.add(line.slice(sides));
  }
  return lines;
}

export function linesBetween(git: Git, from: string, to: string): Promise<ChangedLines> {
  return readPatch(git, [from, to], 1);
}

/** What a merge adds to, or removes from, all of its parents. */
export function linesOfMerge(git: Git, { hash, parents }: { hash: string; parents: string[] }): Promise<ChangedLines> {
  return readPatch(git, ['-c', hash], parents.length);
}

export async function hunksBetweenBlobs(git: Git, from: string, to: string): Promise<Hunk[]> {
  const plain = [
    '--no-color',
    '--no-ext-diff',
    '--no-textconv',
    '--text',
    '-U0',
    '--inter-hunk-context=0',
    '--histogram',
  ];
  return parseHunks(await git.read(['diff', ...plain, from, to], { env: { GIT_DIFF_OPTS: undefined } }));
}
