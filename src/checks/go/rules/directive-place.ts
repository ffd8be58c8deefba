import type { Rule } from '../../rule.ts';
import { directivesOf, startOf } from '../directives.ts';
import { misplacement } from '../misplacement.ts';

export const directivePlace: Rule<'goFile'> = {
  id: 'go/directive-place',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: 'a //go: directive stands where it takes effect',
  reason:
    'A directive governs the next declaration, however far down, so code added below one takes it over. ' +
    'An indented //go:generate is skipped without a word.',
  bad: 'package p\n\n//go:noinline\nvar calls int\n\nfunc f() { calls++ }\n',
  good: 'package p\n\nvar calls int\n\n//go:noinline\nfunc f() { calls++ }\n',
  guideline: 'https://pkg.go.dev/cmd/compile#hdr-Compiler_Directives',
  check: ({ file }) =>
    directivesOf(file).flatMap((directive) => {
      const { comment, verb, flaw } = directive;
      const place = flaw || verb === 'build' ? undefined : misplacement(file, directive);
      if (!place) return [];
      return {
        ...startOf(comment),
        causes: verb === 'generate' || comment.trailing ? [] : [file.lines.lineAt(comment.nextCode)],
        message: `//go:${verb} works only ${place}.`,
        hint: `Move it, so that it stands ${place}.`,
      };
    }),
};
