import type { Rule } from '../../rule.ts';

function isTest(path: string): boolean {
  return /_test\.\w+$|(?:^|\/)(?:testdata|tests?)\//.test(path);
}

export const tests: Rule<'commit'> = {
  id: 'commit/tests',
  reads: 'commit',
  levels: { go: 'note', generic: 'off' },
  summary: 'a change to code comes with a test',
  reason: 'The first thing that a reviewer asks of a fix is a test that fails without it.',
  bad: 'net/url/url.go',
  good: 'net/url/url.go\nnet/url/url_test.go',
  guideline: 'https://go.dev/doc/contribute#testing',
  check({ paths, recoded }) {
    const path = paths.some(isTest) ? undefined : recoded();
    if (!path) return [];
    return [
      {
        message: `This commit changes code (${path}) but no test.`,
        hint: 'Add a test that fails without the change, or say in the message why there is none.',
      },
    ];
  },
};
