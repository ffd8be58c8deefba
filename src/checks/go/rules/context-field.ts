import type { Rule } from '../../rule.ts';
import { isTestFile } from '../facts.ts';

export const contextField: Rule<'goFile'> = {
  id: 'go/context-field',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a Context is passed, not stored in a struct',
  reason: 'Each call has its own deadline. gcr takes a comment on the field as the reason for storing one.',
  bad: 'package p\n\nimport "context"\n\ntype client struct {\n\tctx context.Context\n}\n',
  good: 'package p\n\nimport "context"\n\ntype client struct{}\n\nfunc (c *client) get(ctx context.Context) {}\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#contexts',
  appliesTo: (facts) => !isTestFile(facts),
  check({ file: { text, lines, declarations }, isNew }) {
    const types = declarations.filter((declaration) => declaration.kind === 'type' && isNew(declaration));
    return types.flatMap(({ start, end }) => {
      const at = text.slice(start, end).search(/(?<=^[^/\n]*\n\t+)\w+ +context\.Context\r?$/m);
      if (at < 0) return [];
      return {
        ...lines.positionAt(start + at),
        message: 'A struct does not keep a Context.',
        hint: 'Pass it to each method that needs it, as the first parameter.',
      };
    });
  },
};
