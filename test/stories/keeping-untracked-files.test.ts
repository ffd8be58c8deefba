import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';

const MINE = 'my only copy\n';

async function withChange() {
  const world = newWorld();
  const { repo, upstream } = world.project({ f: 'f\n', old: 'old\n', 'dir/in': 'in\n' });
  await repo.change('f: edit', { f: 'mine\n' }, 'work');
  upstream.commit('g: add', { g: 'g\n' });
  return { world, repo, upstream };
}

async function stopAtConflict({ repo, upstream }) {
  upstream.commit('f: edit too', { f: 'theirs\n' });
  expect((await repo.gcr('sync')).stderr).toContain('conflicts in these files');
}

async function expectRefusal(repo, path, ...args) {
  const { status, stderr } = await repo.gcr('sync', ...args);
  expect([status, stderr, repo.read(path)]).toEqual([1, expect.stringContaining(`  ${path}\n`), MINE]);
}

test.each([
  ['a file has become a folder', 'old', 'old/part'],
  ['a folder has become a file', 'dir', 'dir'],
])('sync stops where %s', async (_, gone, path) => {
  const { repo } = await withChange();
  rmSync(join(repo.path, gone), { recursive: true });
  repo.write({ [path]: MINE });
  await expectRefusal(repo, path);
  repo.git('add', '-f', path);
  await repo.ok('sync');
  expect(repo.read(path)).toBe(MINE);
});

test('sync stops for a new file under the old name of a renamed one', async () => {
  const { repo } = await withChange();
  repo.git('mv', 'old', 'new');
  repo.write({ old: MINE });
  const before = repo.state();
  await expectRefusal(repo, 'old');
  expect(repo.state()).toEqual(before);
});

test('sync stops for an ignored file where the upstream adds a folder', async () => {
  const { repo, upstream } = await withChange();
  repo.write({ '.git/info/exclude': 'notes\n', notes: MINE });
  upstream.commit('notes: add', { 'notes/a': 'a\n' });
  await expectRefusal(repo, 'notes');
});

test('sync stops for a file that only the new upstream ignores', async () => {
  const { repo, upstream } = await withChange();
  repo.commit('x: add', { 'x.ini': 'sample\n' });
  repo.git('rm', '-q', '--cached', 'x.ini');
  repo.commit('x: stop tracking');
  repo.write({ 'x.ini': MINE });
  upstream.commit('all: ignore', { '.gitignore': '*.ini\n' });
  await expectRefusal(repo, 'x.ini');
});

const AWAY = {
  'is uncommitted': (repo) => repo.stage({ new: 'first\n' }),
  'is in a later change': (repo) => repo.change('new: add', { new: 'first\n' }, '--new'),
};

test.each(Object.keys(AWAY))('--continue stops for a file that %s, and is saved again meanwhile', async (how) => {
  const story = await withChange();
  const { repo } = story;
  await AWAY[how](repo);
  await stopAtConflict(story);
  repo.write({ f: 'both\n', new: MINE, '.git/info/exclude': 'new\n' });
  await expectRefusal(repo, 'new', '--continue');
  rmSync(join(repo.path, 'new'));
  await repo.ok('sync', '--continue');
  expect([repo.read('f'), repo.read('new')]).toEqual(['both\n', 'first\n']);
});

test.each(Object.keys(AWAY))('--abort stashes a file that %s, and is saved again meanwhile', async (how) => {
  const story = await withChange();
  const { repo } = story;
  await AWAY[how](repo);
  repo.write({ old: 'edited\n' });
  await stopAtConflict(story);
  repo.write({ new: MINE });
  expect((await repo.ok('sync', '--abort')).stderr).toMatch(/in the way:\s+new\n/);
  expect([repo.read('new'), repo.read('old'), `${repo.git('show', 'stash:new')}\n`]).toEqual([
    'first\n',
    'edited\n',
    MINE,
  ]);
});

test('--abort at a conflict of the uncommitted edits spares untracked files and submodules', async () => {
  const { world, repo, upstream } = await withChange();
  const inner = world.clone(upstream.path, 'inner');
  repo.git('-c', 'protocol.file.allow=always', 'submodule', '-q', 'add', inner.path, 'sub');
  await repo.ok('change', '-q');
  repo.git('config', 'submodule.recurse', 'true');
  upstream.git('rm', '-q', 'old');
  upstream.commit('dir: edit', { 'dir/in': 'theirs\n' });
  repo.write({ 'dir/in': 'mine\n', 'sub/f': MINE });
  expect((await repo.gcr('sync')).stderr).toContain('your uncommitted edits conflict');
  repo.write({ old: MINE });
  await repo.ok('sync', '--abort');
  expect([repo.read('sub/f'), `${repo.git('show', 'stash:old')}\n`, repo.read('old')]).toEqual([MINE, MINE, 'old\n']);
});

test('sync stops for a file in an ignored clone, where the upstream adds one', async () => {
  const { repo, upstream } = await withChange();
  repo.write({ '.git/info/exclude': 'lib\n', 'lib/a.c': MINE });
  repo.git('init', '-q', 'lib');
  upstream.commit('lib: vendor', { 'lib/a.c': 'theirs\n' });
  await expectRefusal(repo, 'lib/a.c');
});

test('--abort keeps a folder that has replaced a file, and an edit that git was told not to look for', async () => {
  const story = await withChange();
  const { repo } = story;
  repo.git('update-index', '--assume-unchanged', 'dir/in');
  repo.write({ 'dir/in': MINE });
  await stopAtConflict(story);
  rmSync(join(repo.path, 'old'));
  repo.write({ 'old/part': MINE });
  await repo.ok('sync', '--abort');
  expect([repo.read('dir/in'), `${repo.git('show', 'stash:old/part')}\n`]).toEqual([MINE, MINE]);
});
