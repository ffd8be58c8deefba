import { expect, test } from 'vitest';
import { copyright } from '../../src/checks/commit/rules/copyright.ts';
import { tests } from '../../src/checks/commit/rules/tests.ts';
import { applyFixes } from '../../src/checks/fixer.ts';

const headed = (holder, year = 2009) => `// Copyright ${year} ${holder}.\n// All rights reserved.\n\npackage p\n`;
const check = (text, neighbours) => copyright.check({ text, neighbours, year: 2030, ageUnknown: false });

test('commit/copyright fires on its bad example and not on its good one', () => {
  expect(check(copyright.bad, [copyright.good])).toHaveLength(1);
  expect(check(copyright.good, [copyright.good])).toEqual([]);
});

test('the header is asked for only where it is the custom', () => {
  expect(check('package p\n', [])).toEqual([]);
  expect(check('package p\n', [headed('A'), 'package p\n'])).toEqual([]);
});

test.each([
  ['package p\n', [headed('A'), headed('A', 2015), headed('B')], headed('A', 2030)],
  ['package p\r\n', [headed('A')], headed('A', 2030).replaceAll('\n', '\r\n')],
  ['#!/bin/sh\nls\n', ['#!/bin/bash\n# Copyright 2001-2004 A\n\npwd\n'], '#!/bin/sh\n# Copyright 2030 A\n\nls\n'],
])('the fix for %j copies the usual header and dates it', (text, neighbours, wanted) => {
  expect(applyFixes(text, check(text, neighbours))).toBe(wanted);
});

test('where the holders differ, the fix is left to the author', () => {
  expect(check('package p\n', [headed('A'), headed('B')])).toMatchObject([{ edits: undefined }]);
});

test.each([
  ['a fix', tests.bad, 'p: fix the sum', [0], 1],
  ['a new branch', tests.bad, 'p: allow an empty list', [1], 1],
  ['a fix with a test', tests.good, 'p: fix the sum', [1], 0],
  ['a fix to a comment', tests.bad, 'p: fix a typo', [], 0],
  ['code that moves between files', tests.bad, 'p: tidy up', [2, -2], 0],
])('commit/tests on %s', (_, paths, message, added, count) => {
  const recoded = () => added.map((addedCases) => ({ path: tests.bad, addedCases }));
  expect(tests.check({ paths: paths.split('\n'), message, recoded })).toHaveLength(count);
});
