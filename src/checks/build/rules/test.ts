import { listed } from '../../../model/words.ts';
import type { Rule } from '../../rule.ts';

const MOST_LINES = 10;
const example = (sum: number): string =>
  `package p\n\nimport "testing"\n\nfunc TestSum(t *testing.T) {\n\tif 1+1 != ${sum} {\n\t\tt.Error("wrong sum")\n\t}\n}\n`;

export const test: Rule<'testFailures'> = {
  id: 'build/test',
  reads: 'testFailures',
  levels: { go: 'error', generic: 'error' },
  summary: 'the tests pass (only with --test)',
  reason:
    'A change can break the tests of a package that imports it. gcr runs those of the touched and the dependent ' +
    "packages in a copy of the commit, and only when you ask, since that runs the repository's code.",
  bad: example(3),
  good: example(2),
  guideline: 'https://go.dev/doc/contribute#testing',
  check: (failures) =>
    failures.map(({ importPath, name, output, path, line }) => ({
      path,
      line,
      message: `${name ? `${name} fails in` : 'No test could finish in'} ${importPath}:\n${listed(output, MOST_LINES).replace(/^ {0,4}/gm, '  ')}`,
      hint: `Mend it until 'go test ${name ? `-run ${name} ` : ''}${importPath}' passes.`,
    })),
};
