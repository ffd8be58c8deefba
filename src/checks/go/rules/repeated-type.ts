import { listAt } from '../../../go/signature.ts';
import type { Rule } from '../../rule.ts';

export const repeatedType: Rule<'goFile'> = {
  id: 'go/repeated-type',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: "a slice's elements do not repeat their type",
  reason: 'The type of the slice already says it, and gofmt -s takes it out.',
  bad: 'package p\n\ntype point struct{ x, y int }\n\nvar path = []point{point{0, 0}, point{1, 2}}\n',
  good: 'package p\n\ntype point struct{ x, y int }\n\nvar path = []point{{0, 0}, {1, 2}}\n',
  guideline: 'https://pkg.go.dev/cmd/gofmt#hdr-The_simplify_command',
  check({ file: { code, lines }, isNewText }) {
    return [...code.matchAll(/(?<![\])] ?)\[\](\*?)([\w.]+)(?=\{\s*&?\2\{)/g)].flatMap(
      ({ 0: slice, 1: star, 2: type, index }) => {
        const opening = `${star ? '&' : ''}${type}`;
        const { items } = listAt(code, index + slice.length);
        const repeats = items.filter(({ start }) => code.startsWith(`${opening}{`, start));
        if (!repeats[0] || !isNewText(index, slice)) return [];
        return {
          ...lines.positionAt(repeats[0].start),
          message: `The elements of a ${slice} need not say ${opening} again.`,
          hint: 'Keep only their braces.',
          edits: repeats.map(({ start }) => ({ start, end: start + opening.length, text: '' })),
        };
      },
    );
  },
};
