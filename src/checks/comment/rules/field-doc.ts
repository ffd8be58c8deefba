import type { Rule } from '../../rule.ts';
import { publicMemberBelow } from '../audience.ts';
import { isForMachines } from '../prose.ts';

export const fieldDoc: Rule<'goFile'> = {
  id: 'comment/field-doc',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'the comment above an exported field or method names it',
  reason:
    'A comment above a field of an exported struct, or a method of an exported interface, is published. ' +
    'It is a sentence about that name. A fragment may stand to the right instead.',
  bad: 'package p\n\n// A Job is work to do.\ntype Job struct {\n\t// how often to try\n\tTries int\n}\n',
  good: 'package p\n\n// A Job is work to do.\ntype Job struct {\n\t// Tries is how often to try.\n\tTries int\n}\n',
  guideline: 'https://go.dev/doc/comment#type',
  check(facts) {
    return facts.file.comments.flatMap((comment) => {
      const { index, trailing, line, column, start, text } = comment;
      if (index > 0 || trailing || !/^\/\/ [a-z]+ /.test(text) || !facts.isNewText(start, text)) return [];
      const name = publicMemberBelow(facts, comment);
      if (!name || isForMachines(facts.file, comment)) return [];
      return {
        line,
        column,
        message: `The comment above ${name} is published, so it is a sentence that opens with that name.`,
        hint: `Begin it "// ${name} ...".`,
      };
    });
  },
};
