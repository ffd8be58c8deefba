import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { directivesOf, directiveText, replacingComment, startOf, whyUnseen } from '../directives.ts';
import { misplacement } from '../misplacement.ts';

const NEED_ARGUMENTS = ['embed', 'generate', 'linkname'];

export const directiveSyntax: Rule<'goFile'> = {
  id: 'go/directive-syntax',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: 'a //go: directive is spelt exactly',
  reason:
    'With a stray space, a capital or a misspelt verb, a directive is an ordinary comment. ' +
    'It does nothing, and neither the compiler nor vet says so.',
  bad: 'package p\n\n// go:noinline\nfunc f() {}\n',
  good: 'package p\n\n//go:noinline\nfunc f() {}\n',
  guideline: 'https://pkg.go.dev/cmd/compile#hdr-Compiler_Directives',
  check: ({ file }) =>
    directivesOf(file).flatMap((directive): Problem[] => {
      const { comment, verb, args, flaw } = directive;
      if (verb === 'build') return [];
      if (!flaw) {
        if (args !== '' || !NEED_ARGUMENTS.includes(verb) || comment.trailing) return [];
        const message = `This //go:${verb} directive names nothing, so it has no effect.`;
        return [{ ...startOf(comment), message, hint: 'Give it its arguments on the same line, or delete it.' }];
      }
      const place = misplacement(file, directive);
      const safe = flaw === 'spacing' && !place;
      return [
        {
          ...startOf(comment),
          message: `Go takes this for an ordinary comment and ignores it: ${whyUnseen(directive)}.`,
          hint: `Write it${place ? ` ${place},` : ''} as: ${directiveText(directive)}`,
          suggestion: directiveText(directive),
          edits: safe ? replacingComment(comment, directiveText(directive)) : undefined,
        },
      ];
    }),
};
