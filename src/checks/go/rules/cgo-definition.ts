import { definitionsIn, preambleOf } from '../../../go/cgo.ts';
import type { Rule } from '../../rule.ts';

const EXPORT = 'import "C"\n\n//export add\nfunc add(a, b C.int) C.int { return a + b }\n';

export const cgoDefinition: Rule<'goFile'> = {
  id: 'go/cgo-definition',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: 'a file with //export defines nothing in its preamble',
  reason:
    'In a file with //export, cgo copies the preamble into two C files. The package still builds and vets, ' +
    'but a program that links it fails on the duplicate symbol.',
  bad: `package p\n\n// int twice(int n) { return 2 * n; }\n${EXPORT}`,
  good: `package p\n\n// static int twice(int n) { return 2 * n; }\n${EXPORT}`,
  guideline: 'https://pkg.go.dev/cmd/cgo#hdr-C_references_to_Go',
  check({ file }) {
    const preamble = preambleOf(file);
    if (preamble.length === 0) return [];
    const exports = file.declarations.flatMap(({ kind, doc }) =>
      kind === 'func' ? doc.filter(({ text }) => text.startsWith('//export ')) : [],
    );
    if (exports.length === 0) return [];
    const causes = exports.map(({ line }) => line);
    return definitionsIn(preamble).map(({ name, line }) => ({
      line,
      column: 1,
      causes,
      message: `The preamble defines ${name} in a file that has //export, so linking will find it twice.`,
      hint: `Make ${name} static, or move its definition to a .c file and leave only a declaration here.`,
    }));
  },
};
