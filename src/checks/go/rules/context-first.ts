import { functionsAmong } from '../../../go/signature.ts';
import type { Rule } from '../../rule.ts';

export const contextFirst: Rule<'goFile'> = {
  id: 'go/context-first',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a Context is the first parameter',
  reason: "Callers expect it there. Only a test's t may come before it.",
  bad: 'package p\n\nimport "context"\n\nfunc fetch(url string, ctx context.Context) {}\n',
  good: 'package p\n\nimport "context"\n\nfunc fetch(ctx context.Context, url string) {}\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#contexts',
  check({ file, touched }) {
    return functionsAmong(file, touched).flatMap(({ declaration, name, parameters }) => {
      const at = parameters.findIndex((each) => /(?:^| )context\.Context$/.test(each));
      // A lone name shares the type that follows it.
      if (!parameters.slice(0, Math.max(at, 0)).some((each) => each.includes(' ') && !each.includes('testing.')))
        return [];
      return {
        ...file.lines.positionAt(declaration.start),
        message: `${name} takes a Context, but not as its first parameter.`,
        hint: 'Move it to the front.',
      };
    });
  },
};
