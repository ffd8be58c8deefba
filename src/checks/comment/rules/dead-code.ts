import { bodyOf, isLineComment } from '../../../go/comments.ts';
import type { Rule } from '../../rule.ts';
import { isForMachines, readsAsCode } from '../prose.ts';

/** Comments quote code as well, to show what is matched or emitted. Printing and leaving are seldom quoted. */
const STATEMENT =
  /^(?:(?:fmt|log|t|b)\.(?:Print|Log|Error|Fatal|Skip)\w*\(|println\(|return \S+\(|defer \S+\(|if err != nil)/;

export const deadCode: Rule<'goFile'> = {
  id: 'comment/dead-code',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'no code is left commented out',
  reason: 'git keeps the old version, and the next reader cannot tell whether the lines still matter.',
  bad: 'package p\n\nfunc double(n int) int {\n\t// fmt.Println(n)\n\treturn 2 * n\n}\n',
  good: 'package p\n\nfunc double(n int) int {\n\treturn 2 * n\n}\n',
  guideline: 'https://go.dev/doc/contribute#review',
  check({ file, isNewText }) {
    return file.comments.flatMap((comment) => {
      const { index, trailing, group, line, column, start, text } = comment;
      if (index > 0 || trailing || !isLineComment(comment) || file.startingAt.has(comment.nextCode)) return [];
      const lines = group.map((each) => bodyOf(each).trim()).filter(Boolean);
      const isCode =
        lines.some((each) => STATEMENT.test(each)) && lines.every((each) => readsAsCode(each) || STATEMENT.test(each));
      if (!isCode || isForMachines(file, comment) || !isNewText(start, text)) return [];
      return { line, column, message: 'This code is commented out.', hint: 'Delete it, or say why it stays.' };
    });
  },
};
