import { expect, test } from 'vitest';
import { handoversIn, makingOf, sightingOf } from '../../src/model/lineage.ts';

/** Oldest first, as 'COMMIT message'. A letter is a version of the change, and a digit a commit without one. */
const log = (...lines) =>
  lines
    .reverse()
    .map((line) => ({ hash: line[0], time: 0, message: line.slice(2) }))
    .map((entry) => sightingOf(entry, (tip) => (/[a-z]/.test(tip) ? tip : undefined)));

test.each([
  ['commit (amend): x', { isCopy: false, earlier: ['a'] }],
  ['gcr change --into', { isCopy: false, earlier: ['a'] }],
  ['rebase (finish): refs/heads/x onto 1', { isCopy: false, earlier: ['a'] }],
  ['pull --rebase (finish): refs/heads/x onto 1', { isCopy: false, earlier: ['a'] }],
  ['commit (amend): x: fast-forward', { isCopy: false, earlier: ['a'] }],
  ['cherry-pick: x', { isCopy: true, earlier: ['a'] }],
  ['some other tool', { isCopy: true, earlier: ['a'] }],
  ['rebase (finish): refs/heads/x onto b', undefined],
  ['rewritten during rebase', undefined],
  ['branch: Reset to old', undefined],
  ['reset: moving to old', undefined],
  ['merge old: Fast-forward', undefined],
  ['gcr redo', undefined],
])('a version that first appears with "%s"', (message, making) => {
  expect(makingOf(log('a commit: x', `b ${message}`), 'b')).toEqual(making);
});

test('what HEAD held before a checkout is no earlier version', () => {
  expect(makingOf(log('a commit: x', '1 checkout: moving', 'b cherry-pick: x'), 'b').earlier).toEqual([]);
});

test.each([
  [true, ['b commit (amend): x']],
  [true, ['b reset: moving to b']],
  [true, ['1 reset: moving to origin/main', 'b cherry-pick: x']],
  [false, ['1 branch: Reset to origin/main', 'b commit: x']],
  [false, ['b rebase (finish): refs/heads/x onto b']],
])('deliberate is %s for %j', (isDeliberate, lines) => {
  expect(handoversIn(log('a commit: x', ...lines))).toEqual([{ from: 'a', to: 'b', isDeliberate }]);
});
