import { expect, test } from 'vitest';
import { mapLines } from '../../src/model/line-map.ts';
import { buildThreads } from '../../src/model/threads.ts';

const comment = (id, second, more = {}) => ({
  id,
  path: 'f',
  patchSet: 1,
  author: {},
  message: id,
  unresolved: true,
  draft: false,
  updated: `2026-01-01T00:00:0${second}Z`,
  ...more,
});

test('forks are flattened by time, the last word decides, and an orphan is a root', () => {
  const threads = buildThreads([
    comment('late', 3, { inReplyTo: 'root', unresolved: false }),
    comment('a-reply-in-the-same-second', 1, { inReplyTo: 'root' }),
    comment('root', 1),
    comment('orphan', 4, { inReplyTo: 'deleted' }),
    comment('unsent', 5, { inReplyTo: 'late', draft: true }),
  ]);
  expect(
    threads.map(({ comments, unresolved, drafts }) => [comments.map(({ id }) => id), unresolved, drafts.at(-1)?.id]),
  ).toEqual([
    [['root', 'a-reply-in-the-same-second', 'late'], false, 'unsent'],
    [['orphan'], true, undefined],
  ]);
});

test('a later thread whose id begins the same does not take the handle', () => {
  const handles = buildThreads([comment('abcde2', 2), comment('abcde9', 1)]).map(({ root, handle }) => [
    root.id,
    handle,
  ]);
  expect(handles).toEqual([
    ['abcde9', 'abcde'],
    ['abcde2', 'abcde2'],
  ]);
});

test.each([
  ['lines put in above', [4, 0, 5, 2], { line: 7, changed: false }],
  ['lines put in below', [6, 0, 7, 2], { line: 5, changed: false }],
  ['a line put in between', [5, 0, 6, 1], { line: 5, changed: true }],
  ['lines taken out above', [1, 2, 0, 0], { line: 3, changed: false }],
  ['the first line edited', [5, 1, 5, 1], { line: 5, changed: true }],
  ['both taken out', [4, 4, 3, 0], { line: 3, changed: true }],
])('lines 5 to 6 with %s', (_, [oldStart, oldCount, newStart, newCount], expected) => {
  expect(mapLines([{ oldStart, oldCount, newStart, newCount }], 5, 6)).toEqual(expected);
});
