import type { Rule } from '../../rule.ts';
import { isTestFile } from '../facts.ts';
import { tableFailures } from '../table-tests.ts';

const example = (method: string): string =>
  `package p\n\nimport "testing"\n\nfunc TestLen(t *testing.T) {\n\ttests := map[string]int{"ab": 2}\n\tfor in, want := range tests {\n\t\tif got := len(in); got != want {\n\t\t\tt.${method}("len(%q) = %d, want %d", in, got, want)\n\t\t}\n\t}\n}\n`;

export const keepGoing: Rule<'goFile'> = {
  id: 'go/keep-going',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'one failing case does not stop a table of tests',
  reason: 'One run should show every case that fails. Inside t.Run, Fatal ends only that case, and is fine.',
  bad: example('Fatalf'),
  good: example('Errorf'),
  guideline: 'https://go.dev/wiki/TestComments#keep-going',
  appliesTo: isTestFile,
  check: ({ file, isNewText }) =>
    tableFailures(file)
      .filter(({ method, start, format }) => method === 'Fatalf' && isNewText(start, format))
      .map(({ start }) => ({
        ...file.lines.positionAt(start),
        message: 'Fatalf here hides the cases that follow.',
        hint: 'Use t.Errorf, and continue if the rest of this case depends on it.',
      })),
};
