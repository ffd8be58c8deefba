import { functionsAmong } from '../../../go/signature.ts';
import type { Rule } from '../../rule.ts';
import { isTestFile } from '../facts.ts';

/** Such a function is the body of a test, and its own line is the one to report. */
const TEST_BODY = /^(?:[Tt]est|[Bb]ench|Fuzz|run|do[A-Z])/;
/** In a longer one, the caller's line would not tell which step failed. */
const MOST_FAILURES = 3;

export const testHelper: Rule<'goFile'> = {
  id: 'go/test-helper',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'a test helper calls t.Helper',
  reason: 'With t.Helper, a failure is reported at the line of the test that called the helper.',
  bad: 'package p\n\nimport "testing"\n\nfunc must(t *testing.T, err error) {\n\tif err != nil {\n\t\tt.Fatal(err)\n\t}\n}\n',
  good: 'package p\n\nimport "testing"\n\nfunc must(t *testing.T, err error) {\n\tt.Helper()\n\tif err != nil {\n\t\tt.Fatal(err)\n\t}\n}\n',
  guideline: 'https://go.dev/wiki/TestComments#mark-test-helpers',
  appliesTo: isTestFile,
  check({ file, touched, isNew }) {
    const { code, lines } = file;
    return functionsAmong(file, touched).flatMap(({ declaration, name, parameters, results, body }) => {
      const t = parameters.map((each) => /^(\w+) +(?:\*testing\.[TBF]|testing\.TB)$/.exec(each)?.[1]).find(Boolean);
      const isSubtest = parameters.length === 1 && results === '';
      if (!t || isSubtest || TEST_BODY.test(name) || !isNew(declaration)) return [];
      const inside = code.slice(body.start, body.end);
      const failures = inside.match(new RegExp(`\\b${t}\\.(?:Error|Fatal)f?\\(`, 'g'))?.length ?? 0;
      if (failures === 0 || failures > MOST_FAILURES || /\.(?:Helper|Run)\(|\bfunc\(/.test(inside)) return [];
      const start = lines.startOf(lines.lineAt(body.start) + 1);
      return {
        ...lines.positionAt(declaration.start),
        message: `${name} can fail the test, and the failure would point here rather than at its caller.`,
        hint: `Begin it with ${t}.Helper().`,
        edits: /^\s*\n/.test(inside) ? [{ start, end: start, text: `\t${t}.Helper()\n` }] : undefined,
      };
    });
  },
};
