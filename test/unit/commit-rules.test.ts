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

test('commit/tests fires on its bad example, and not on its good one or on a change to comments', () => {
  const paths = (example) => example.split('\n');
  expect(tests.check({ paths: paths(tests.bad), recoded: () => tests.bad })).toHaveLength(1);
  expect(tests.check({ paths: paths(tests.good), recoded: () => tests.bad })).toEqual([]);
  expect(tests.check({ paths: paths(tests.bad), recoded: () => undefined })).toEqual([]);
});
