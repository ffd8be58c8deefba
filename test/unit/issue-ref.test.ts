import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GcrError } from '../../src/model/errors.ts';
import { issuesNamedIn, issueUrl, parseIssueRef, spellIssue } from '../../src/model/issue-ref.ts';

test.each([
  ['123', 'own/tracker#123'],
  [' #123 ', 'own/tracker#123'],
  ['cue-lang/cue#7', 'cue-lang/cue#7'],
  ['https://github.com/golang/go/issues/5#issuecomment-99', 'golang/go#5'],
  ['github.com/a/b.js/pull/5/files', 'a/b.js#5'],
  ['https://go.dev/issue/42', 'golang/go#42'],
  ['golang.org/issues/42?x=1', 'golang/go#42'],
])('%s is %s', (typed, name) => {
  expect(spellIssue(parseIssueRef(typed, 'own/tracker'))).toBe(name);
});

test.each([
  '',
  '0',
  '-1',
  '12a',
  '1.5',
  '99999999999',
  'a/..#1',
  '../b#1',
  'a/b/c#1',
  'https://example.com/a/b/issues/1',
])('%j names no issue', (typed) =>
  expect(() => parseIssueRef(typed, 'own/tracker')).toThrow(/does not name a GitHub issue/),
);

test('a bare number needs a tracker', () => {
  expect(() => parseIssueRef('5', undefined)).toThrow(/which GitHub repository/);
});

test.each([
  ['Fixes #1', ['closes 1']],
  ['Fixes #1, #2 and golang/go#3.', ['closes 1', 'closes 2', 'closes golang/go 3']],
  ['Updates #1\nFor golang/go#2', ['links 1', 'links golang/go 2']],
  ['This resolves issue 4. Updates #5.', ['closes 4', 'links 5']],
  ['Closes: https://github.com/a/b/issues/6\r', ['closes a/b 6']],
  ['Bug: https://go.dev/issue/7', ['links golang/go 7']],
  ['Add a test for #8, as in #9.', []],
  ['It fixes 3 bugs and prefixes #4.', []],
  ['\tFixes #1\n> Fixes #2\n# Fixes #3', []],
  ['# ------------------------ >8 ------------------------\n+Fixes #1', []],
])('the issues in %j', (body, expected) => {
  const found = issuesNamedIn(`pkg: change\n\n${body}\n`);
  const words = found.map(({ closes, repo, number }) => [closes ? 'closes' : 'links', repo, number]);
  expect(words.map((parts) => parts.filter(Boolean).join(' '))).toEqual(expected);
});

test('every spelling of an issue reads back, and a mention points at it', () => {
  const refs = fc.record({
    repo: fc.stringMatching(/^[a-z][a-z0-9-]{0,9}\/[a-z][\w.-]{0,9}$/),
    number: fc.integer({ min: 1, max: 2 ** 31 - 1 }),
  });
  const property = fc.property(refs, (ref) => {
    for (const text of [spellIssue(ref), issueUrl(ref)]) {
      expect(parseIssueRef(text, undefined)).toEqual(ref);
      expect(issuesNamedIn(`a\n\nFixes #1, ${text}.`)[1]).toMatchObject({ ...ref, line: 3, column: 11 });
    }
  });
  fc.assert(property, { seed: 1 });
});

test('any text is an issue whose name is safe in a URL, or a usage error', () => {
  const pieces = fc.constantFrom('a', '/', '..', '.', '#', '1', '?', '%2f', ' ', 'github.com/', '/issues/');
  const property = fc.property(fc.string({ unit: pieces }), (typed) => {
    let repo: string;
    try {
      ({ repo } = parseIssueRef(typed, 'a/b'));
    } catch (error) {
      return error instanceof GcrError && error.kind === 'usage';
    }
    return new URL(`http://host/${repo}/x`).pathname === `/${repo}/x` && repo.split('/').length === 2;
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
