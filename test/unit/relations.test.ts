import { expect, test } from 'vitest';
import { lastingEntries, traceHead } from '../../src/model/reflog.ts';
import { relationOf, unseenPatchSets } from '../../src/model/relation.ts';

const patchSets = ['REWORK', 'REWORK', 'TRIVIAL_REBASE'].map((kind, at) => ({
  number: at + 1,
  commit: `ps${at + 1}`,
  kind,
}));
const [first, second, third] = patchSets;
const open = { status: 'open', branch: 'main', patchSets, current: third };
const merged = { ...open, status: 'merged' };

test.each([
  ['not-mailed', 'new', { change: undefined }],
  ['same', 'ps3', {}],
  ['ahead', 'new', { base: third }],
  ['ahead', 'new', { base: second, amended: true }],
  ['ahead', 'ps1', { base: third }],
  ['only-rebased', 'ps2', { base: second }],
  ['behind', 'ps1', { base: first, lacksEdits: true }],
  ['behind', 'ps2', { base: second, lacksParents: [open] }],
  ['diverged', 'new', { base: first, lacksEdits: true, amended: true }],
  ['no-common-base', 'new', {}],
  ['no-common-base', 'new', { base: third, isOtherWork: true }],
  ['merged', 'ps1', { change: merged }],
  ['merged-with-more', 'new', { change: merged, amended: true }],
  ['reland', 'new', { change: merged, amended: true, followsMerge: true }],
  ['abandoned', 'ps3', { change: { ...open, status: 'abandoned' } }],
  ['other-branch', 'ps3', { target: 'release' }],
])('%s: the commit %s with %o', (kind, hash, evidence) => {
  expect(relationOf({ commit: { hash }, target: 'main', change: open, ...evidence }).kind).toBe(kind);
});

test('a plain rebase counts as unseen only where there is nothing else', () => {
  expect(unseenPatchSets({ change: open, base: first })).toEqual([second]);
  expect(unseenPatchSets({ change: open, base: second })).toEqual([third]);
});

/** Oldest first, as 'COMMIT message'. */
const reflog = (...lines) => lines.reverse().map((line) => ({ hash: line[0], time: 0, message: line.slice(2) }));
const commitsOf = (entries) => [...new Set(entries.map(({ hash }) => hash))].sort().join('');

test.each([
  ['an undone amend was held', ['a commit', 'b commit (amend)', 'a gcr undo'], 'ab'],
  ['an undone sync was not', ['a commit', 'b rebase (finish)', 'a gcr undo'], 'a'],
  ['a sync that was redone was', ['a commit', 'b rebase (finish)', 'a gcr undo', 'b gcr redo'], 'ab'],
])('%s', (_, lines, held) => {
  expect(commitsOf(lastingEntries(reflog(...lines)))).toBe(held);
});

test('the way to a detached HEAD passes over what was checked out in between', () => {
  const entries = reflog('a commit', 'b commit (amend)', 'x checkout: moving', 'y commit', 'b checkout: moving');
  expect(commitsOf(traceHead(entries, 0))).toBe('ab');
});
