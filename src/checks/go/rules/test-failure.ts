import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { type CodeFacts, isTestFile } from '../facts.ts';
import { tableFailures } from '../table-tests.ts';

const HINT = 'Write it like t.Errorf("Parse(%q) = %v, want %v", in, got, want).';

function silentFailures({ file: { code, lines } }: CodeFacts): Problem[] {
  return [...code.matchAll(/(?<=\{\r?\n\t+)t\.Fail(?:Now)?\(\)/g)].map(({ index }) => ({
    ...lines.positionAt(index),
    message: 'This fails the test without saying what went wrong.',
    hint: HINT,
  }));
}

function namelessCases({ file, isNewText }: CodeFacts): Problem[] {
  return tableFailures(file).flatMap(({ start, format, values, row }) => {
    // Got and want are two values. A third is taken to be the input.
    const isNameless = values.length === 2 && !values[0]?.includes(row) && values[1]?.includes(row);
    if (!isNameless || !isNewText(start, format)) return [];
    return {
      ...file.lines.positionAt(start),
      message: 'This failure does not show the input of its case.',
      hint: HINT,
    };
  });
}

const example = (failure: string): string =>
  `package p\n\nimport "testing"\n\nfunc TestLen(t *testing.T) {\n\ttests := map[string]int{"ab": 2}\n\tfor in, want := range tests {\n\t\tif got := len(in); got != want {\n\t\t\t${failure}\n\t\t}\n\t}\n}\n`;

export const testFailure: Rule<'goFile'> = {
  id: 'go/test-failure',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a test failure names the input',
  reason: 'Whoever breaks the test later has only its message to go on: the function, the input, got and want.',
  bad: example('t.Errorf("got %d, want %d", got, want)'),
  good: example('t.Errorf("len(%q) = %d, want %d", in, got, want)'),
  guideline: 'https://go.dev/wiki/TestComments#identify-the-input',
  appliesTo: isTestFile,
  check: (facts) => [...silentFailures(facts), ...namelessCases(facts)],
};
