import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { newWorld } from '../support/story.ts';

function start(cfg?) {
  const world = newWorld();
  return { world, ...world.project({}, cfg) };
}

const installed = (repo) => readdirSync(join(repo.path, '.git/hooks')).filter((name) => !name.endsWith('.sample'));

test('after first use, git commit adds an id, qualifies issues and checks gofmt', async () => {
  const { repo } = start();
  rmSync(join(repo.path, '.git/hooks'), { recursive: true });
  await repo.ok('pending', '-l');
  repo.stage({ 'a.go': 'package a\nfunc  f() {}\n' });
  expect(() => repo.git('commit', '-m', 'a: add f')).toThrow(/a\.go/);
  expect(
    (await repo.run('git', ['commit', '-m', 'a: add f\n\nFixes #123'], { env: { GIT_GOFMT_HOOK: 'off' } })).status,
  ).toBe(0);
  expect(repo.message()).toMatch(/^a: add f\n\nFixes golang\/go#123\n\nChange-Id: I[0-9a-f]{40}$/);
});

test('git commit --amend -m keeps the id, and a fixup gets none', async () => {
  const { repo } = start();
  await repo.change('a: one', { a: '1' });
  const id = repo.changeId();
  repo.git('commit', '--amend', '-m', 'a: other words');
  expect(repo.changeId()).toBe(id);
  repo.git('commit', '--allow-empty', '--fixup', 'HEAD');
  expect(repo.changeId()).toBeUndefined();
  repo.git('commit', '--allow-empty', '-m', 'a: two');
  expect(repo.changeId()).not.toBe(id);
});

test('git commit -v never leaves the diff in the message, and an empty message still aborts', async () => {
  const { world, repo } = start();
  await repo.ok('hooks');
  repo.stage({ a: 'content\n' });
  expect(() => repo.git('commit', '-v')).toThrow(/empty commit message/);
  useEditor(world, (text) => `a: add${text}`);
  repo.git('commit', '-v');
  expect(repo.message()).toBe(`a: add\n\nChange-Id: ${repo.changeId()}`);
});

test.each([
  'TEST=go test\nChange-Id: ID',
  'Link: https://example.com/x\nChange-Id: ID',
  '---\nNotes.\n\nChange-Id: ID',
])('an id is found and not doubled in the footer %j', async (footer) => {
  const { repo } = start();
  await repo.ok('hooks');
  const message = `a: add\n\n${footer.replace('ID', `I${'a'.repeat(40)}`)}`;
  repo.git('commit', '--allow-empty', '-m', message);
  await repo.amend({ a: '' });
  expect(repo.message()).toBe(message);
});

test("someone else's hook is never overwritten, and still runs", async () => {
  const { repo } = start();
  repo.hook('commit-msg', 'echo "Checked-by: hook" >> "$1"');
  const theirs = repo.read('.git/hooks/commit-msg');
  expect((await repo.ok('hooks')).stdout).toContain('commit-msg: another hook is there');
  await repo.change('a: add', { a: '' });
  expect(repo.read('.git/hooks/commit-msg')).toBe(theirs);
  expect(repo.message()).toMatch(/Change-Id: I\w+\nChecked-by: hook$/);
});

test.each(['../shared-hooks', 'tracked-hooks'])('the hooks folder %s is written to only when asked', async (folder) => {
  const { repo } = start();
  repo.git('config', 'core.hooksPath', folder);
  await repo.change('a: add', { a: '' });
  expect(repo.changeId()).toBeDefined();
  expect((await repo.gcr('hooks')).stderr).toContain('--shared');
  expect(existsSync(join(repo.path, folder))).toBe(false);
  await repo.ok('hooks', '--shared');
  expect(readdirSync(join(repo.path, folder))).toEqual(['commit-msg', 'pre-commit']);
});

test('help, a mistyped command and -n write nothing', async () => {
  const { world, repo } = start();
  repo.stage({ a: '' });
  const listing = () => readdirSync(world.dir, { recursive: true }).sort();
  const before = listing();
  for (const args of [
    ['help'],
    ['chnage'],
    ['change', '-n', '-m', 'a: add', 'work'],
    ['change', '-n'],
    ['sync', '-n'],
    ['hooks', '-n'],
    ['pending', '-n'],
  ])
    await repo.gcr(...args);
  expect(listing()).toEqual(before);
});

test('a repository that does not use Gerrit gets no hook', async () => {
  const { repo } = start('');
  await repo.ok('pending', '-l');
  await repo.ok('sync');
  expect(existsSync(join(repo.path, '.git/gcr'))).toBe(false);
  repo.git('remote', 'set-url', 'origin', 'https://github.com/someone/thing');
  await repo.change('add a', { a: '' });
  expect([installed(repo), repo.changeId()]).toEqual([[], undefined]);
});

test('a hook that calls gcr among other things still runs under gcr change', async () => {
  const { repo } = start();
  repo.hook('pre-commit', 'touch ran\ntrue || gcr hook-invoke pre-commit "$@"');
  await repo.change('a: add', { a: '' });
  expect(repo.status()).toBe('?? ran');
});
