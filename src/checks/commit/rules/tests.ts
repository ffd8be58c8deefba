import type { Rule } from '../../rule.ts';

const MENDS = /\b(?:fix(?:es|ed)?|bug|panics?|crash\w*)\b/i;

function isTest(path: string): boolean {
  return /_test\.\w+$|(?:^|\/)(?:testdata|tests?)\//.test(path);
}

export const tests: Rule<'commit'> = {
  id: 'commit/tests',
  reads: 'commit',
  levels: { go: 'note', generic: 'off' },
  summary: 'a fix or a new case comes with a test',
  reason:
    'The first thing that a reviewer asks of a fix is a test that fails without it. ' +
    'A change that claims no fix, and adds no branch and no exported function, is let through.',
  bad: 'net/url/url.go',
  good: 'net/url/url.go\nnet/url/url_test.go',
  guideline: 'https://go.dev/doc/contribute#testing',
  check({ paths, message, recoded }) {
    const files = paths.some(isTest) ? [] : recoded();
    const addsCases = files.reduce((sum, { addedCases }) => sum + addedCases, 0) > 0;
    const { path } = files.find(({ addedCases }) => addedCases > 0) ?? files[0] ?? {};
    if (!path || !(addsCases || MENDS.test(message))) return [];
    return [
      {
        message: `This commit changes code (${path}) but no test.`,
        hint: 'Add a test that fails without the change, or say in the message why there is none.',
      },
    ];
  },
};
