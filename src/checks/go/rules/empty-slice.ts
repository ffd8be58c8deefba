import type { Rule } from '../../rule.ts';

/** How far below the declaration its first append is looked for. */
const REACH = 1500;

export const emptySlice: Rule<'goFile'> = {
  id: 'go/empty-slice',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a slice that starts empty is declared with var',
  reason:
    'append and len work on a nil slice. Keep the empty one only where nil differs, as when it is encoded as JSON.',
  bad: 'package p\n\nfunc one() []int {\n\ts := []int{}\n\ts = append(s, 1)\n\treturn s\n}\n',
  good: 'package p\n\nfunc one() []int {\n\tvar s []int\n\ts = append(s, 1)\n\treturn s\n}\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#declaring-empty-slices',
  check({ file: { code, lines }, isNewText }) {
    const declarations = code.matchAll(
      /(?<=\t)(\w+) := (?:(\[\][\w.*[\]]+)\{\}|make\((\[\][\w.*[\]]+), 0\))(?=\s*\n)/g,
    );
    return [...declarations].flatMap(({ 0: statement, 1: name, 2: literal, 3: made, index }) => {
      if (!code.slice(index, index + REACH).includes(`${name} = append(${name},`) || !isNewText(index, statement))
        return [];
      return {
        ...lines.positionAt(index),
        message: 'A slice that is only to be appended to starts as nil.',
        hint: `Write "var ${name} ${literal ?? made}", unless nil would differ, as it does in JSON.`,
      };
    });
  },
};
