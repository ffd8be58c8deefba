// Tells whether a version of a file has an edit that a reply calls done, wherever its lines have moved.
import type { Hunk } from './line-map.ts';

/** How many lines of context a passage may gain to tell it from its twins. */
const MOST_CONTEXT = 3;

/** Whole lines, and how often the file had them when the edit was suggested. */
interface Passage {
  text: string;
  count: number;
}

export interface AppliedEdit {
  /** The file's name in the work tree, then on the patch set. */
  paths: string[];
  before: Passage;
  after: Passage;
  /** It was in the change's commit when the reply was written. */
  committed?: boolean;
}

function occurrences(file: string, lines: string): number {
  const [text, wanted] = [`\n${file}\n`.replaceAll('\r', ''), `\n${lines}\n`.replaceAll('\r', '')];
  let count = 0;
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) count++;
  return count;
}

export function appliedEdit(paths: string[], file: string, before: string, after: string): AppliedEdit {
  const passage = (text: string): Passage => ({ text, count: occurrences(file, text) });
  return { paths, before: passage(before), after: passage(after) };
}

/** The author may have improved on the suggestion, so it is enough that the old lines are gone. */
export function isMadeIn(file: string, { before, after }: AppliedEdit): boolean {
  if (before.text === after.text || occurrences(file, before.text) < before.count) return true;
  return after.text.trim() !== '' && occurrences(file, after.text) > after.count;
}

/** One hunk between two texts, as an edit that the file `lacking` does not have. */
export function editOfHunk(paths: string[], lacking: string, [from, to]: [string, string], hunk: Hunk): AppliedEdit {
  const { oldStart, oldCount, newStart, newCount } = hunk;
  const [lines, start] = [from.split('\n'), oldCount === 0 ? oldStart : oldStart - 1];
  const added = to.split('\n').slice(newStart - 1, newStart - 1 + newCount);
  for (let context = 0; ; context++) {
    const old = lines.slice(Math.max(start - context, 0), start + oldCount + context).join('\n');
    const edit = appliedEdit(paths, lacking, old, added.join('\n'));
    if (context === MOST_CONTEXT || (old.trim() && edit.before.count <= 1 && isMadeIn(to, edit))) return edit;
  }
}
