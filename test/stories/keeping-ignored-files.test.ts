import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';

const MINE = 'my only copy\n';

async function withChange() {
  const { repo, upstream } = newWorld().project({ f: 'f\n', '.gitignore': '*.env\n' });
  await repo.change('f: edit', { f: 'mine\n' }, 'work');
  return { repo, upstream };
}

function commitIgnored(repo, path) {
  repo.write({ [path]: 'tracked\n' });
  repo.git('add', '--force', path);
  repo.commit(`all: add ${path}`);
}

/** The change stops tracking local.env, which the upstream still has. */
async function afterUntracking() {
  const story = await withChange();
  const { repo, upstream } = story;
  commitIgnored(upstream, 'local.env');
  await repo.ok('sync');
  repo.git('rm', '-q', '--cached', 'local.env');
  await repo.ok('change', '-q');
  repo.write({ 'local.env': MINE });
  return story;
}

async function expectRefusal(repo, args, path = 'local.env') {
  const before = repo.state();
  const { status, stderr } = await repo.gcr(...args);
  expect([status, stderr]).toEqual([1, expect.stringContaining(path)]);
  expect(stderr).toMatch(/[Mm]ove them aside/);
  expect([repo.read(path), repo.state()]).toEqual([MINE, before]);
}

test('sync stops for an ignored file that the upstream adds, and goes on once it is out of the way', async () => {
  const { repo, upstream } = await withChange();
  commitIgnored(upstream, 'a b/[x].env');
  repo.write({ 'a b/[x].env': MINE, 'a b/x.env': MINE });
  await expectRefusal(repo, ['sync'], 'a b/[x].env');
  rmSync(join(repo.path, 'a b/[x].env'));
  await repo.ok('sync');
  expect([repo.read('a b/[x].env'), repo.read('a b/x.env')]).toEqual(['tracked\n', MINE]);
});

test.each([['sync'], ['change', 'main'], ['rebase-work']])(
  '%s keeps a file that the change stops tracking',
  async (...args) => {
    const { repo, upstream } = await afterUntracking();
    repo.git('branch', '-f', 'main', 'origin/main');
    repo.git('config', 'sequence.editor', 'true');
    upstream.commit('g: add', { g: '' });
    await expectRefusal(repo, args);
  },
);

test('sync keeps a file that only a commit in the middle of the stack has', async () => {
  const { repo, upstream } = await withChange();
  commitIgnored(repo, 'local.env');
  repo.git('rm', '-q', '--cached', 'local.env');
  repo.commit('all: stop tracking local.env');
  repo.write({ 'local.env': MINE });
  upstream.commit('g: add', { g: '' });
  await expectRefusal(repo, ['sync']);
});

test('undo keeps an ignored file that has taken the place of a tracked one, and can be run again', async () => {
  const { repo, upstream } = await withChange();
  commitIgnored(upstream, 'local.env');
  await repo.ok('sync');
  upstream.git('rm', '-q', 'local.env');
  upstream.commit('all: remove local.env');
  await repo.ok('sync');
  repo.write({ 'local.env': MINE });
  await expectRefusal(repo, ['undo']);
  rmSync(join(repo.path, 'local.env'));
  await repo.ok('undo');
  expect(repo.read('local.env')).toBe('tracked\n');
});

test('sync-branch keeps an ignored file that the parent branch adds', async () => {
  const { repo, upstream } = newWorld().project({ '.gitignore': '*.env\n' });
  upstream.git('checkout', '-q', '-b', 'dev');
  upstream.commit('all: start dev', { 'codereview.cfg': 'gerrit: on\nbranch: dev\nparent-branch: main\n' });
  upstream.git('checkout', '-q', 'main');
  commitIgnored(upstream, 'local.env');
  repo.git('fetch', '-q');
  repo.git('checkout', '-q', '-b', 'merging', 'origin/dev');
  repo.write({ 'local.env': MINE });
  await expectRefusal(repo, ['sync-branch']);
});

test('a tracked folder that becomes a file is not in the way', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('d: add', { 'd/file': '' });
  await repo.ok('sync');
  upstream.git('rm', '-q', '-r', 'd');
  upstream.commit('d: flatten', { d: 'file\n' });
  await repo.ok('sync');
  expect(repo.read('d')).toBe('file\n');
});

test('sync keeps a file whose untracking is only staged', async () => {
  const { repo, upstream } = await withChange();
  commitIgnored(upstream, 'local.env');
  await repo.ok('sync');
  repo.git('rm', '-q', '--cached', 'local.env');
  repo.write({ 'local.env': MINE });
  upstream.commit('g: add', { g: '' });
  await repo.ok('sync');
  expect([repo.read('local.env'), repo.status()]).toEqual([MINE, 'D  local.env']);
});
