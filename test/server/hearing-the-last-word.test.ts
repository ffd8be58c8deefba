import { expect } from 'vitest';
import { gerrit, mailedList, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

test('a message and a resolved request are shown until the author has acted', async () => {
  const { repo, change } = await mailedList();
  await gerrit.review(change, {
    message: 'Nearly there.\x1b[2J',
    comments: { 'a/list': [{ line: 2, message: 'Please also rebase.', unresolved: false }] },
  });
  const { stdout } = await repo.ok('comments');
  expect(stdout).toMatch(/Administrator: patch set 1 \(new\)\n +Nearly there\.\\x1b\[2J\n/);
  expect(stdout).toMatch(/a\/list:2: .*resolved \(new\).*Please also rebase/s);
  expect(JSON.parse((await repo.ok('comments', '--json')).stdout)).toMatchObject({
    messages: [{ author: 'Administrator', patchSet: 1, new: true }],
    threads: [{ unresolved: false, new: true }],
  });

  await repo.amend({ 'a/list': lines({ 9: 'nine' }) });
  await repo.ok('mail');
  expect((await repo.ok('comments')).stdout).toMatch(
    /none yet\n\nNo unresolved threads; .* 1 resolved and 1 older message/,
  );
  expect((await repo.ok('comments', '--all')).stdout).toContain('Nearly there.');
});

test('a thread opens in the editor at the line where its code is now', async () => {
  const { repo, change, world } = await mailedList();
  await gerrit.review(change, { comments: { 'a/list': [{ line: 5, message: 'Here.', unresolved: true }] } });
  const [{ handle }] = JSON.parse((await repo.ok('comments', '--json')).stdout).threads;
  repo.write({ 'a/list': `top\n${lines()}` });
  world.env.GIT_EDITOR = world.script('edit', 'echo "$@" > "$HOME/opened"');
  await repo.ok('reply', handle, '--open');
  expect(world.folder('home').read('opened')).toBe(`+6 ${repo.path}/a/list\n`);
  expect(JSON.parse((await repo.ok('comments', '--json')).stdout).threads[0].draft).toBeUndefined();
});

test('the way to answer that comments names works, also for a change that is not checked out', async () => {
  const { repo, change, changes } = await mailedList();
  await gerrit.review(change, { message: 'Which platforms did you try?' });
  expect((await repo.ok('comments')).stderr).toContain("'gcr reply --send -m TEXT'");
  repo.git('switch', '-q', 'main');
  const number = String(change._number);
  expect((await repo.ok('comments', number)).stderr).toContain(`'gcr reply --change ${number} --send -m TEXT'`);
  await repo.ok('reply', '--change', number, '--send', '-m', 'Linux.');
  expect((await changes())[0].messages.at(-1).message).toContain('Linux.');
  expect((await repo.ok('comments', number)).stderr).toBe('');

  await gerrit.review(change, { comments: { 'a/list': [{ line: 2, message: 'Why?', unresolved: true }] } });
  expect((await repo.ok('comments', number)).stderr).toContain(`'gcr reply --change ${number} HANDLE --done'`);
});
