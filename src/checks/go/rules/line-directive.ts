import type { GoComment } from '../../../go/comments.ts';
import type { Rule } from '../../rule.ts';
import { isInProse, startOf } from '../directives.ts';

/** The position that a comment was meant to set, as "file:line". */
export function positionMeantBy(comment: GoComment): string | undefined {
  if (comment.text.length > 500 || !/^\/\/[ \t]*line/.test(comment.text)) return undefined;
  const [, gap, name = '', numbers] = /^\/\/([ \t]*)line[ \t]+(\S+?)(?:[: ](\d+(?::\d+)?))?$/.exec(comment.text) ?? [];
  const namesFile = /\.[a-z]\w*$/i.test(name) || /^:\d+$/.test(name);
  if (!namesFile || (gap && (!numbers || comment.trailing || isInProse(comment)))) return undefined;
  return name.startsWith(':') && !numbers ? name : `${name}:${numbers ?? 'LINE'}`;
}

export const lineDirective: Rule<'goFile'> = {
  id: 'go/line-directive',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: 'a //line directive starts its line and has a number',
  reason: 'Indented, spaced or without its colon, //line is an ordinary comment, and positions stay as they were.',
  bad: 'package p\n\nfunc f() {\n\t//line parser.y:10\n\tf()\n}\n',
  good: 'package p\n\nfunc f() {\n//line parser.y:10\n\tf()\n}\n',
  guideline: 'https://pkg.go.dev/cmd/compile#hdr-Line_Directives',
  check: ({ file }) =>
    file.comments.flatMap((comment) => {
      const position = positionMeantBy(comment);
      const wanted = `//line ${position}`;
      if (!position || (comment.column === 1 && comment.text === wanted)) return [];
      const why = comment.text === wanted ? 'it does not start in column 1' : 'it is not written "//line file:number"';
      return {
        ...startOf(comment),
        message: `The compiler ignores this line directive, because ${why}.`,
        hint: `Write it at the very start of a line, as: ${wanted}`,
      };
    }),
};
