import { expect, test } from 'vitest';
import { applyFixes } from '../../src/checks/fixer.ts';
import { gatherMends } from '../../src/services/checking/fix.ts';
import { scopeOf } from '../../src/services/checking/scope.ts';
import { openWorkspace } from '../../src/services/project/project.ts';
import { contextIn } from '../support/context.ts';
import { hasGo } from '../support/go-tools.ts';
import { newWorld } from '../support/story.ts';

const edit = (start, end, text) => ({ start, end, text });
const fix = (...edits) => ({ edits });

test('of two fixes that overlap, the later one waits', () => {
  expect(applyFixes('abcdef', [fix(edit(2, 5, 'Y')), fix(edit(1, 3, 'X'))])).toBe('aXdef');
  expect(applyFixes('abcdef', [fix(edit(1, 3, 'X')), fix(edit(2, 2, 'Y'))])).toBe('aXdef');
});

test('fixes that only meet are both applied', () => {
  expect(applyFixes('abcdef', [fix(edit(3, 4, 'Z')), fix(edit(1, 3, 'X')), fix(edit(3, 3, 'Y'))])).toBe('aXYZef');
});

test('a fix of several edits is applied whole or not at all', () => {
  const first = fix(edit(0, 1, 'X'), edit(4, 6, 'Y'));
  expect(applyFixes('abcdef', [first, fix(edit(2, 3, '1'), edit(5, 6, '2'))])).toBe('XbcdY');
  expect(applyFixes('abcdef', [first, fix(edit(2, 3, '1'))])).toBe('Xb1dY');
});

test('an edit that two fixes share is applied once', () => {
  const shared = edit(1, 1, 'X');
  expect(applyFixes('abc', [fix(shared), fix(shared, edit(2, 3, 'Y'))])).toBe('aXbY');
});

test.skipIf(!hasGo)('a fix that breaks its file is dropped, and the other files are mended', async () => {
  const folder = newWorld().folder('plain');
  folder.write({ 'a.go': 'package a\n', 'b.go': 'package b\n' });
  const scope = await scopeOf(await openWorkspace(contextIn(folder)), { kind: 'files', paths: ['.'] }, {});
  const check = ({ path }) => [{ line: 1, ...fix(edit(8, 9, path === 'a.go' ? '{' : 'p')) }];
  const policy = [{ rule: { id: 'go/rename', reads: 'goFile', check }, level: 'error' }];
  const [{ files }] = (await gatherMends({ ...scope, policy })).values();
  expect(Object.fromEntries(files)).toEqual({ 'b.go': 'package p\n' });
});
