// The reply comes first and the fix after it, or the thread is on no line that could show where the fix is.
import { expect } from 'vitest';
import { gerrit, mailedList, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

async function withThread(path, line?) {
  const { repo, change } = await mailedList();
  await gerrit.review(change, { comments: { [path]: [{ line, unresolved: true, message: 'Please mend this.' }] } });
  const thread = async () => JSON.parse((await repo.ok('comments', '--json', '--all')).stdout).threads[0];
  return { repo, change, handle: (await thread()).handle, isOpen: async () => (await thread()).comments.length === 1 };
}

const FIX = { 'a/list': lines({ 4: 'better' }) };
const edit = (repo) => repo.write(FIX);
const amend = (repo) => repo.amend(FIX);
const reword = (repo) => repo.ok('change', '-m', 'a: add a better list');

test.each([
  ['a line', 'an edit', 'a/list', 4, edit],
  ['a line', 'an amend', 'a/list', 4, amend],
  ['a file', 'an amend', 'a/list', undefined, amend],
  ['the whole change', 'an edit', '/PATCHSET_LEVEL', undefined, edit],
  ['the whole change', 'a new file', '/PATCHSET_LEVEL', undefined, (repo) => repo.write({ 'a/test': 'new\n' })],
  ['the message', 'a new message', '/COMMIT_MSG', 7, reword],
])('--send holds a Done on %s until %s is mailed', async (_, __, path, line, fix) => {
  const { repo, handle, isOpen } = await withThread(path, line);
  await repo.ok('reply', handle, '--done');
  await fix(repo);
  expect([(await repo.gcr('reply', '--send')).status, await isOpen()]).toEqual([1, true]);
  repo.git('add', '-A');
  await repo.ok('change', '-q');
  await repo.ok('mail');
  expect(await isOpen()).toBe(false);
});

test('so does a mail that has nothing new, until the reply is sent on purpose', async () => {
  const { repo, handle, isOpen } = await withThread('/PATCHSET_LEVEL');
  edit(repo);
  await repo.ok('reply', handle, '--done');
  expect((await repo.ok('mail')).stderr).toMatch(/stay\s+drafts/);
  expect((await repo.ok('reply', handle, '--done', '--send')).stderr).toContain('does not have your edit to a/list');
  expect(await isOpen()).toBe(false);
});

test.each([
  ['an acknowledgement', '/PATCHSET_LEVEL', '--ack', edit],
  ['a Done on the message, beside an edit of the code', '/COMMIT_MSG', '--done', amend],
  ['a Done on a file, beside an edit of another', 'a/list', '--done', (repo) => repo.amend({ 'a/other': 'other\n' })],
])('%s does not wait', async (_, path, answer, work) => {
  const { repo, handle, isOpen } = await withThread(path);
  await repo.ok('reply', handle, answer);
  await work(repo);
  await repo.ok('reply', '--send');
  expect(await isOpen()).toBe(false);
});

test('a fix that waits on another branch holds the Done too', async () => {
  const { repo, change, handle, isOpen } = await withThread('a/list', 4);
  repo.git('branch', 'above');
  await repo.ok('reply', handle, '--done');
  await amend(repo);
  repo.git('switch', '-q', 'main');
  expect((await repo.gcr('reply', '--send', '--change', String(change._number))).stderr).toContain('on branch work');
  repo.git('switch', '-q', 'above');
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  expect(await isOpen()).toBe(true);
});
