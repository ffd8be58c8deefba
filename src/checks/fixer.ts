import type { Problem, TextEdit } from '../model/finding.ts';

function byPosition(a: TextEdit, b: TextEdit): number {
  return a.start - b.start || a.end - b.end;
}

function overlap(a: TextEdit, b: TextEdit): boolean {
  return a !== b && a.start < b.end && b.start < a.end;
}

/**
 * Applies the edits of `problems` to a message or a file. A problem is fixed whole or not at all: of two whose edits
 * overlap, the one that starts later is left for the next round. Problems may share an edit.
 */
export function applyFixes(text: string, problems: readonly Pick<Problem, 'edits'>[]): string {
  const fixes = problems.flatMap(({ edits = [] }) => {
    const [first] = edits.toSorted(byPosition);
    return first ? { first, edits } : [];
  });
  const accepted = new Set<TextEdit>();
  let ahead: TextEdit[] = [];
  for (const { first, edits } of fixes.sort((a, b) => byPosition(a.first, b.first))) {
    ahead = ahead.filter(({ end }) => end > first.start);
    if (ahead.some((earlier) => edits.some((edit) => overlap(earlier, edit)))) continue;
    ahead = ahead.concat(edits.filter((edit) => !accepted.has(edit)));
    for (const edit of edits) accepted.add(edit);
  }
  let [result, done] = ['', 0];
  for (const edit of [...accepted].sort(byPosition)) {
    // Within one fix, the outer edit wins, as when a link holds backticks.
    if (edit.start < done) continue;
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}
