import { functionsAmong } from '../../../go/signature.ts';
import type { Rule } from '../../rule.ts';

const POINTER_TO_SMALL = /^(\w+) +\*(string|io\.[A-Z][A-Za-z]*er)$/;
/** The structs among them. */
const NO_INTERFACE = /Pipe|Limited|Section|Offset/;

export const passValue: Rule<'goFile'> = {
  id: 'go/pass-value',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a string or an interface is passed as a value',
  reason: 'Both are two words long. A pointer that is only ever read through saves nothing.',
  bad: 'package p\n\nfunc size(s *string) int {\n\treturn len(*s)\n}\n',
  good: 'package p\n\nfunc size(s string) int {\n\treturn len(s)\n}\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#pass-values',
  check({ file, touched, isNew }) {
    return functionsAmong(file, touched).flatMap(({ declaration, name, parameters, body }) => {
      const inside = file.code.slice(body.start, body.end);
      return parameters.flatMap((parameter) => {
        const [, pointer, type = ''] = POINTER_TO_SMALL.exec(parameter) ?? [];
        if (!pointer || NO_INTERFACE.test(type) || !isNew(declaration)) return [];
        const isOnlyRead =
          inside.includes(`*${pointer}`) &&
          !new RegExp(`(?<![*\\w.])${pointer}\\b|\\*${pointer}\\b.* \\+?= `).test(inside);
        if (!isOnlyRead) return [];
        return {
          ...file.lines.positionAt(declaration.start),
          message: `${name} only reads *${pointer}, so it needs no pointer.`,
          hint: `Declare it as "${pointer} ${type}".`,
        };
      });
    });
  },
};
