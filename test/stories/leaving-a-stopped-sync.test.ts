import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';

async function atConflict(uncommitted = {}) {
  const { repo, upstream } = newWorld().project({ f: 'f\n', g: 'g\n' });
  const before = await repo.change('f: edit', { f: 'mine\n', new: 'new\n' }, 'work');
  upstream.commit('f: edit too', { f: 'theirs\n' });
  repo.write(uncommitted);
  expect((await repo.gcr('sync')).status).toBe(1);
  return { repo, before };
}

test('back on the branch, the sync can only be given up', async () => {
  const { repo, before } = await atConflict({ g: 'edited\n' });
  repo.git('checkout', '-qf', 'work');
  expect((await repo.gcr('sync', '--continue')).stderr).toContain("Run 'gcr sync --abort'");
  await repo.ok('sync', '--abort');
  expect([repo.hash(), repo.read('g')]).toEqual([before, 'edited\n']);
});

test('--abort keeps a commit that was made on the branch meanwhile', async () => {
  const { repo } = await atConflict({ g: 'edited\n' });
  repo.git('checkout', '-qf', 'work');
  const later = repo.commit('h: add', { h: 'h\n' });
  expect((await repo.ok('sync', '--abort')).stderr).not.toContain('Everything is back');
  expect([repo.hash('work'), repo.git('show', 'stash:g')]).toEqual([later, 'edited']);
  expect((await repo.gcr('sync')).stderr).toContain('conflicts in these files');
});

test('--continue stops for a file that did not conflict, and was unstaged', async () => {
  const { repo } = await atConflict();
  repo.git('reset', '-q');
  repo.write({ f: 'both\n' });
  expect((await repo.gcr('sync', '--continue')).stderr).toMatch(/a reset or a stash.*\n {2}new\n/);
  repo.git('add', 'new');
  await repo.ok('sync', '--continue');
  expect(repo.git('show', 'HEAD:new')).toBe('new');
});

test('a sync that is put back names its own flags for the next try', async () => {
  const { repo, upstream } = newWorld().project({ f: 'f\n' });
  await repo.change('f: edit', { f: 'mine\n' }, 'work');
  await repo.change('g: add', { g: 'the upper edit\n' }, '--new');
  upstream.commit('f: edit too', { f: 'theirs\n' });
  await repo.gcr('sync', '--branch', 'main');
  repo.stage({ f: 'both\n', g: 'the upper edit\n' });
  expect((await repo.gcr('sync', '--continue')).stderr).toContain("Run 'gcr sync --branch main' to try again.");
});

test.each([
  ['reset -q --hard', 'a reset or a stash'],
  ['add -u; stash -q', 'a reset or a stash'],
  ['checkout -qf --detach work', 'something else was checked out'],
  ['checkout -qf origin/main^', 'something else was checked out'],
])('after git %s, the sync does not go on without the commit', async (commands, complaint) => {
  const { repo, before } = await atConflict();
  for (const command of commands.split('; ')) repo.git(...command.split(' '));
  expect((await repo.gcr('sync', '--continue')).stderr).toMatch(new RegExp(complaint));
  await repo.ok('sync', '--abort');
  expect(repo.hash('work')).toBe(before);
});

test('a resolution that was committed under a message of its own gets the old one back', async () => {
  const { repo, before } = await atConflict();
  repo.commit('f: resolve the conflict', { f: 'both\n' });
  const [, advice] = /'git (reset --soft \w+)'/.exec((await repo.gcr('sync', '--continue')).stderr)!;
  repo.git(...advice.split(' '));
  await repo.ok('sync', '--continue');
  expect([repo.read('f'), repo.message()]).toEqual(['both\n', repo.message(before)]);
});

test("committing with git's own message, or renaming a file, is a way to resolve", async () => {
  for (const command of ['commit -q --no-edit', 'mv new renamed']) {
    const { repo } = await atConflict();
    repo.stage({ f: 'both\n' });
    repo.git(...command.split(' '));
    await repo.ok('sync', '--continue');
    expect(repo.subjects()).toEqual(['f: edit']);
  }
});

test('--abort from a detached HEAD keeps a commit that the branch has gained', async () => {
  const { repo } = await atConflict();
  repo.git('checkout', '-qf', 'work');
  const later = repo.commit('h: add', { h: 'h\n' });
  repo.git('checkout', '-q', 'origin/main');
  await repo.ok('sync', '--abort');
  expect(repo.hash('work')).toBe(later);
});

test('--continue stops for a new file that git restore has unstaged', async () => {
  const { repo } = await atConflict();
  repo.stage({ f: 'both\n' });
  repo.git('restore', '--staged', 'new');
  expect((await repo.gcr('sync', '--continue')).stderr).toMatch(/\n {2}new\n/);
});

test('a resolution that git committed under another message is noticed after git has ended the sync', async () => {
  const { repo, before } = await atConflict();
  repo.git('rm', '-qf', 'new');
  repo.commit('f: resolve', { f: 'both\n' });
  repo.git('rebase', '--continue');
  expect((await repo.gcr('sync')).stderr).toMatch(/did lose its\s+message and Change-Id/);
  await repo.ok('undo');
  expect(repo.hash()).toBe(before);
});

test('a change that left the branch while git ended the sync is named', async () => {
  const { repo } = await atConflict();
  repo.git('rebase', '--skip');
  expect((await repo.ok('sync')).stderr).toMatch(/Dropped \w+ f: edit .*gcr undo/s);
});
