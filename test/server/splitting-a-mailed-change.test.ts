import { expect } from 'vitest';
import { contributor, test } from '../support/server-story.ts';

/** Mails the files as one change, and then commits each by itself under the subject that is given for it. */
async function split(parts) {
  const { repo, changes } = await contributor();
  await repo.change('a: add the feature', Object.fromEntries(parts.map(([path, text]) => [path, text])), 'work');
  await repo.ok('mail');
  const [{ _number }] = await changes();
  repo.git('reset', '-q', 'HEAD^');
  for (const [path, text, subject] of parts) await repo.change(subject, { [path]: text }, '--new');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toContain(`looks like change ${_number}`);
  await repo.ok('mail', 'HEAD', '--as', String(_number));
  return changes();
}

test('the review stays with the part that kept the subject, though it is the smaller one', async () => {
  const changes = await split([
    ['b/big', 'one\ntwo\nthree\n', 'b: prepare'],
    ['a/small', 'four\n', 'a: add the feature'],
  ]);
  expect(changes.map(({ subject }) => subject)).toEqual(['a: add the feature', 'b: prepare']);
});

test('where no part has the subject or half of the edits, it is offered to the largest', async () => {
  const changes = await split([
    ['a/x', 'one\ntwo\n', 'a: add x'],
    ['a/y', 'three\nfour\nfive\n', 'a: add y'],
    ['a/z', 'six\nseven\n', 'a: add z'],
  ]);
  expect(changes.map(({ subject }) => subject)).toEqual(['a: add y', 'a: add x', 'a: add z']);
});
