// Tells whether a version of a file has a reviewer's suggested edit, wherever its lines have moved.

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
  /** It was in the change's commit when the reply was written, so only a mail of another version can lack it. */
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
