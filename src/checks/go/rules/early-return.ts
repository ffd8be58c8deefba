import type { Lines } from '../../../go/lines.ts';
import type { Rule } from '../../rule.ts';

/** The line that opens the block which `line` closes, in formatted code. */
function openerOf(lines: Lines, line: number, indent: string): string {
  let at = line - 1;
  while (at > 1 && (lines.textOf(at) === '' || lines.textOf(at).startsWith(`${indent}\t`))) at--;
  return lines.textOf(at).trim();
}

export const earlyReturn: Rule<'goFile'> = {
  id: 'go/early-return',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'no else follows a branch that returns',
  reason: 'The usual path stays at the left margin, where a reader can follow it. Special cases come first and leave.',
  bad: 'package p\n\nfunc abs(n int) int {\n\tif n < 0 {\n\t\treturn -n\n\t} else {\n\t\treturn n\n\t}\n}\n',
  good: 'package p\n\nfunc abs(n int) int {\n\tif n < 0 {\n\t\treturn -n\n\t}\n\treturn n\n}\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#indent-error-flow',
  check({ file: { code, lines } }) {
    const branches = code.matchAll(/^(\t+)\t(return|continue|break)\b.*\r?\n\1\} (?=else \{)/gm);
    return [...branches].flatMap(({ 0: ending, 1: indent = '', 2: exit, index }) => {
      const position = lines.positionAt(index + ending.length);
      const opener = openerOf(lines, position.line, indent);
      // A chain has several cases of equal rank, and what an if statement declares is out of scope after it.
      if (!opener.startsWith('if ') || opener.includes(':=')) return [];
      return {
        ...position,
        message: `The branch above ends in ${exit}, so this else only indents the code.`,
        hint: 'Drop the else, and move its body to the left.',
      };
    });
  },
};
