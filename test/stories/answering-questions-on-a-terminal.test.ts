import { expect, test as plainTest } from 'vitest';
import { newWorld } from '../support/story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';

const test = plainTest.skipIf(!hasTerminal);

async function withStack() {
  const { repo } = newWorld().project();
  await repo.change('a: add the lower file', { 'a/lower': '1\n' }, 'work');
  await repo.change(`a: add the upper file${', and more'.repeat(8)}`, { 'a/upper': '1\n' }, '--new');
  repo.stage({ 'a/lower': '2\n' });
  return repo;
}

/** A change whose subject earns one warning that gcr can mend. Ann wrote the project's first commit. */
async function withWarning(email) {
  const { repo, upstream } = newWorld().project();
  upstream.git('config', 'receive.advertisePushOptions', 'true');
  repo.git('config', 'user.email', email);
  await repo.change(
    'a: add a list.\n\nThe list was missing until now.\n\nFixes golang/go#1234',
    { 'a/list': '1\n' },
    'work',
  );
  return { repo, mailed: () => upstream.git('for-each-ref', '--format=%(subject)', 'refs/for') };
}

const MAIL = ['mail', '--skip', 'issue,cla,account'];

test('on a stack, change asks which commit to amend, in choices that fit the screen', async () => {
  const repo = await withStack();
  const { status, screen } = await onTerminal(repo, ['change', '-q'], ['on top', KEY.down], ['❯ amend', KEY.enter]);
  expect(status).toBe(0);
  expect(screen).toMatch(/^❯ amend \w+ a: add the upper file.{20,39}\.\.\.$/m);
  expect([repo.git('show', 'HEAD~1:a/lower'), repo.subjects().length]).toEqual(['2', 2]);
});

test('Ctrl-C at a question changes nothing', async () => {
  const repo = await withStack();
  const before = repo.state();
  expect((await onTerminal(repo, ['change', '-q'], ['on top', KEY.interrupt])).status).toBe(130);
  expect(repo.state()).toEqual(before);
});

test('Ctrl-C in the editor changes nothing', async () => {
  const repo = await withStack();
  const before = repo.state();
  repo.world.env.GIT_EDITOR = repo.world.script('edit', 'echo editing; read line');
  expect((await onTerminal(repo, ['change', '--into', 'HEAD'], ['editing', KEY.interrupt])).status).toBe(130);
  expect(repo.state()).toEqual(before);
});

test('a first-timer lets mail mend the message', async () => {
  const { repo, mailed } = await withWarning('new@example.com');
  expect((await onTerminal(repo, MAIL, ['Mend 1 finding now?', KEY.enter])).status).toBe(0);
  expect(mailed()).toBe('a: add a list');
});

test.each([
  ['n', 1, ''],
  ['y', 0, 'a: add a list.'],
])('a first-timer declines the mend, and answers %s to mailing anyway', async (answer, status, subject) => {
  const { repo, mailed } = await withWarning('new@example.com');
  const result = await onTerminal(repo, MAIL, ['now?', `n${KEY.enter}`], ['despite 1 warning?', answer + KEY.enter]);
  expect([result.status, mailed()]).toEqual([status, subject]);
});

test('a regular sees the warning and is asked nothing', async () => {
  const { repo, mailed } = await withWarning('ann@example.com');
  const { status, screen } = await onTerminal(repo, MAIL);
  expect(screen).toContain('message/subject-period');
  expect([status, mailed()]).toEqual([0, 'a: add a list.']);
});
