import { pathOf } from '../../../go/imports.ts';
import type { Rule } from '../../rule.ts';

const LIBRARIES =
  /\/testify\/(?:assert|require)$|\/onsi\/gomega$|^gotest\.tools\/.*assert$|\/quicktest$|^gopkg\.in\/check\.v1$/;

export const assertLibrary: Rule<'goFile'> = {
  id: 'go/assert-library',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'tests use no assertion library',
  reason: 'The Go project writes its checks in plain Go, with messages that say what went in and what came out.',
  bad: 'package p\n\nimport (\n\t"testing"\n\n\t"github.com/stretchr/testify/assert"\n)\n\nfunc TestLen(t *testing.T) {\n\tassert.Equal(t, 2, len("ab"))\n}\n',
  good: 'package p\n\nimport "testing"\n\nfunc TestLen(t *testing.T) {\n\tif n := len("ab"); n != 2 {\n\t\tt.Errorf("len = %d, want 2", n)\n\t}\n}\n',
  guideline: 'https://go.dev/wiki/TestComments#assert-libraries',
  check: ({ file, isNewText }) =>
    file.imports
      .filter((spec) => LIBRARIES.test(pathOf(spec)) && isNewText(spec.start, `"${pathOf(spec)}"`))
      .map(({ start }) => ({
        ...file.lines.positionAt(start),
        message: "The Go project's tests use no assertion library.",
        hint: 'Compare with an if statement, and report with t.Errorf.',
      })),
};
