import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';
import { lines } from '../support/world.ts';

async function withChange() {
  const { repo, upstream } = newWorld().project({ f: lines(), g: lines() });
  await repo.change('f: edit line 2\n\n#2 was wrong.', { f: lines({ 2: 'mine' }) }, 'work');
  return { repo, upstream, id: repo.changeId() };
}

test('staged, unstaged and untracked work is carried along as it was', async () => {
  const { repo, upstream, id } = await withChange();
  upstream.commit('g: edit', { g: lines({ 20: 'theirs' }) });
  repo.stage({ g: lines({ 1: 'staged' }), added: 'new\n' });
  repo.write({ g: lines({ 1: 'staged', 10: 'unstaged' }), loose: 'x' });
  expect((await repo.ok('sync')).stderr).toContain('Rebased 1 change');
  expect(repo.hash('HEAD^')).toBe(upstream.hash());
  expect(repo.changeId()).toBe(id);
  expect(repo.status()).toBe('A  added\nMM g\n?? loose');
  expect(`${repo.git('show', ':g')}\n`).toBe(lines({ 1: 'staged', 20: 'theirs' }));
  expect(repo.read('g')).toBe(lines({ 1: 'staged', 10: 'unstaged', 20: 'theirs' }));
  expect(repo.git('stash', 'list')).toBe('');
});

test('a file that was staged and then deleted stays deleted', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('g: edit', { g: lines({ 20: 'theirs' }) });
  repo.stage({ scratch: 'notes\n' });
  rmSync(join(repo.path, 'scratch'));
  await repo.ok('sync');
  expect([repo.status(), repo.git('show', ':scratch')]).toEqual(['AD scratch', 'notes']);
});

test.each([[['sync', '--abort']], [['sync', '--continue'], ['undo']]])(
  'an untracked file that git add -A took in at a conflict outlives %j',
  async (...commands) => {
    const { repo, upstream } = await withChange();
    upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
    repo.write({ 'notes/todo': 'mine\n' });
    await repo.gcr('sync');
    repo.write({ f: lines({ 2: 'both' }) });
    repo.git('add', '-A');
    for (const command of commands) await repo.ok(...command);
    expect([repo.status(), repo.read('notes/todo')]).toEqual(['?? notes/todo', 'mine\n']);
  },
);

test.each([
  ['refuses', (repo) => repo.hook('pre-rebase', 'exit 1') ?? repo.gcr('sync')],
  ['is killed', (repo) => repo.killedAtHook('pre-rebase', 'sync').then(() => repo.gcr('sync', '--abort'))],
])('uncommitted edits come back when the pre-rebase hook %s', async (_, trySync) => {
  const { repo, upstream } = await withChange();
  upstream.commit('h: add', { h: 'h\n' });
  repo.stage({ g: 'staged\n' });
  repo.write({ g: 'unstaged\n' });
  const before = repo.state();
  await trySync(repo);
  expect(repo.state()).toEqual(before);
  repo.hook('pre-rebase', 'exit 0');
  await repo.ok('sync');
});

test('a merged change drops out, though the server altered it', async () => {
  const { repo, upstream, id } = await withChange();
  await repo.change('h: add', { h: '' }, '--new');
  upstream.commit(`f: reworded\n\nChange-Id: ${id}\nReviewed-by: Bo <bo@example.com>`, { f: lines({ 2: 'polished' }) });
  expect((await repo.ok('sync')).stderr).toContain('Merged upstream');
  expect(repo.subjects()).toEqual(['h: add']);
  expect(repo.read('f')).toBe(lines({ 2: 'polished' }));
});

test('a commit that only mentions the Change-Id does not count as the merge', async () => {
  const { repo, upstream, id } = await withChange();
  upstream.commit(`g: prepare\n\nNeeded by\nChange-Id: ${id}\n\nChange-Id: I${'1'.repeat(40)}`, { g: '' });
  await repo.ok('sync');
  expect(repo.subjects()).toEqual(['f: edit line 2']);
});

test('edits made after the last mail outlive the merge', async () => {
  const { repo, upstream, id } = await withChange();
  repo.git('tag', 'work.mailed');
  upstream.commit(repo.message(), { f: lines({ 2: 'mine' }) });
  await repo.amend({ g: lines({ 5: 'afterthought' }) });
  expect((await repo.ok('sync')).stderr).toContain('amended after it was last mailed');
  expect(repo.git('diff', '--name-only', 'origin/main')).toBe('g');
  expect(repo.changeId()).not.toBe(id);
});

test('a conflict names the files, and --continue goes on once the markers are gone', async () => {
  const { repo, upstream } = await withChange();
  const message = repo.message();
  upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
  repo.stage({ g: 'staged\n' });
  const stopped = await repo.gcr('sync');
  expect(stopped.status).toBe(1);
  expect(stopped.stderr).toMatch(/\n {2}f\n[\s\S]*gcr sync --continue[\s\S]*gcr sync --abort/);
  expect((await repo.gcr('change', '-q')).stderr).toContain('gcr sync --continue');
  repo.git('add', 'f');
  expect((await repo.gcr('sync', '--continue')).stderr).toContain('conflict markers');

  repo.write({ f: lines({ 2: 'both' }) });
  await repo.ok('sync', '--continue');
  expect(repo.message()).toBe(message);
  expect(repo.hash('HEAD^')).toBe(upstream.hash());
  expect(repo.status()).toBe('M  g');
});

test.each([
  ['a commit', { f: lines({ 2: 'theirs' }) }],
  ['the uncommitted work', { g: lines({ 1: 'theirs' }) }],
])('--abort restores everything when %s conflicts', async (_, files) => {
  const { repo, upstream } = await withChange();
  upstream.commit('all: clash', files);
  repo.stage({ g: lines({ 1: 'staged' }), added: '' });
  repo.write({ g: lines({ 1: 'staged', 9: 'unstaged' }) });
  const before = repo.state();
  expect((await repo.gcr('sync')).status).toBe(1);
  await repo.ok('sync', '--abort');
  expect(repo.state()).toEqual(before);
});

test('a conflict in codereview.cfg can be aborted', async () => {
  const { repo, upstream } = await withChange();
  repo.git('config', 'merge.conflictStyle', 'diff3');
  await repo.amend({ 'codereview.cfg': 'body-width: 72\r\n' });
  upstream.commit('all: widen', { 'codereview.cfg': 'body-width: 75\r\n' });
  const before = repo.state();
  expect((await repo.gcr('sync')).stderr).toContain('codereview.cfg');
  await repo.ok('sync', '--abort');
  expect(repo.state()).toEqual(before);
});

test('a conflict in the uncommitted work is resolved the same way', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('g: clash', { g: lines({ 1: 'theirs' }) });
  repo.write({ g: lines({ 1: 'unsaved' }) });
  expect((await repo.gcr('sync')).stderr).toContain('uncommitted edits conflict');
  repo.write({ g: lines({ 1: 'both' }) });
  await repo.ok('sync', '--continue');
  expect(repo.read('g')).toBe(lines({ 1: 'both' }));
  expect(repo.git('show', 'HEAD:g')).toContain('theirs');
});

test("a conflict can be finished with git's own commands, and still be undone", async () => {
  const { repo, upstream } = await withChange();
  const before = repo.state();
  upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
  await repo.gcr('sync');
  repo.stage({ f: lines({ 2: 'both' }) });
  repo.git('rebase', '--continue');
  expect(repo.message()).toMatch(/\nChange-Id: \w+$/);
  await repo.ok('undo');
  expect(repo.state()).toEqual(before);
});

test('an untracked file in the way is never overwritten', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('h: add', { h: 'theirs\n' });
  repo.write({ h: 'mine\n', g: 'edited\n' });
  const before = repo.state();
  expect((await repo.gcr('sync')).status).toBe(1);
  expect(repo.state()).toEqual(before);
  expect(repo.read('h')).toBe('mine\n');
});

test('the merge that git pull left is straightened out', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('g: edit', { g: '' });
  repo.git('pull', '--no-rebase', '--no-edit');
  expect((await repo.gcr('mail')).stderr).toMatch(/git pull[\s\S]*gcr sync/);
  await repo.ok('sync');
  expect(repo.subjects()).toEqual(['f: edit line 2']);
});

test.each([
  ['a commit', { f: lines({ 2: 'theirs' }) }],
  ['the uncommitted work', { g: lines({ 1: 'theirs' }) }],
])('--abort keeps what was edited after %s conflicted', async (_, files) => {
  const { repo, upstream } = await withChange();
  upstream.commit('all: clash', files);
  repo.write({ g: lines({ 1: 'unsaved' }) });
  const before = repo.state();
  await repo.gcr('sync');
  repo.write({ README: 'typed meanwhile\n' });
  expect((await repo.ok('sync', '--abort')).stderr).toContain('git stash list');
  expect(repo.state()).toEqual(before);
  repo.git('stash', 'pop');
  expect(repo.read('README')).toBe('typed meanwhile\n');
});

test('--abort does not throw away a commit made since', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('g: clash', { g: lines({ 1: 'theirs' }) });
  repo.write({ g: lines({ 1: 'unsaved' }) });
  await repo.gcr('sync');
  const later = repo.commit('g: resolve', { g: lines({ 1: 'both' }) });
  expect((await repo.gcr('sync', '--abort')).stderr).toContain('has moved since');
  await repo.ok('sync', '--continue');
  expect(repo.hash()).toBe(later);
});

test('a commit made after git rebase --abort is not undone as if it were the sync', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
  await repo.gcr('sync');
  repo.git('rebase', '--abort');
  const later = repo.commit('h: add', { h: 'later\n' });
  expect((await repo.gcr('undo')).status).toBe(1);
  expect(repo.hash()).toBe(later);
});

test('what is staged after git rebase --continue stays staged', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
  repo.write({ g: 'carried\n' });
  await repo.gcr('sync');
  repo.stage({ f: lines({ 2: 'both' }) });
  repo.git('rebase', '--continue');
  repo.git('add', 'g');
  await repo.ok('change', '-q');
  expect(repo.git('show', 'HEAD:g')).toBe('carried');
});

test('--abort goes back when git ended the rebase and the uncommitted work then conflicted', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('all: clash', { f: lines({ 2: 'theirs' }), g: lines({ 1: 'theirs' }) });
  repo.stage({ g: lines({ 1: 'staged' }) });
  repo.write({ g: lines({ 1: 'unsaved' }) });
  const before = repo.state();
  await repo.gcr('sync');
  repo.stage({ f: lines({ 2: 'both' }) });
  repo.git('rebase', '--continue');
  await repo.ok('sync', '--abort');
  expect(repo.state()).toEqual(before);
  expect(repo.git('show', 'stash:f')).toContain('both');
});

test('--continue loses no commit when git was killed while applying it', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('f: edit', { f: lines({ 20: 'theirs' }) });
  repo.write({ '.git/info/attributes': 'f merge=fatal\n', g: 'carried\n' });
  repo.git('config', 'merge.fatal.driver', 'rm %O %A %B .git/index.lock; kill -9 $PPID');
  expect((await repo.gcr('sync')).status).toBe(1);
  repo.write({ '.git/info/attributes': '' });
  await repo.ok('sync', '--continue');
  expect(repo.read('f')).toBe(lines({ 2: 'mine', 20: 'theirs' }));
  expect([repo.subjects(), repo.status()]).toEqual([['f: edit line 2'], ' M g']);
});

test.each([true, false])('a commit that a force-push withdrew is left out (fetched before: %s)', async (fetched) => {
  const { repo, upstream } = await withChange();
  upstream.commit('secret: add', { secret: 'x' });
  await repo.ok('sync');
  upstream.git('reset', '-q', '--hard', 'HEAD^');
  upstream.commit('g: edit', { g: '' });
  if (fetched) repo.git('fetch');
  await repo.ok('sync');
  expect(repo.subjects()).toEqual(['f: edit line 2']);
});

test('--continue loses no commit when git was killed after an earlier conflict', async () => {
  const { repo, upstream } = await withChange();
  await repo.change('g: edit', { g: lines({ 2: 'mine' }) }, '--new');
  upstream.commit('all: edit', { f: lines({ 2: 'theirs' }), g: lines({ 20: 'theirs' }) });
  repo.write({ '.git/info/attributes': 'g merge=fatal\n' });
  repo.git('config', 'merge.fatal.driver', 'rm %O %A %B .git/index.lock; kill -9 $PPID');
  await repo.gcr('sync');
  repo.write({ f: lines({ 2: 'both' }) });
  expect((await repo.gcr('sync', '--continue')).status).toBe(1);
  repo.write({ '.git/info/attributes': '' });
  await repo.ok('sync', '--continue');
  expect(repo.subjects()).toEqual(['f: edit line 2', 'g: edit']);
  expect(repo.read('f')).toBe(lines({ 2: 'both' }));
});

test('a conflict that git writes no markers for is not taken as resolved', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
  repo.write({ '.git/info/attributes': 'f -merge\n' });
  await repo.gcr('sync');
  expect((await repo.gcr('sync', '--continue')).stderr).toContain('need your decision');
});

test('--continue names the unstaged edits that hold it up', async () => {
  const { repo, upstream } = await withChange();
  upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
  await repo.gcr('sync');
  repo.write({ f: lines({ 2: 'both' }), g: 'to match\n' });
  expect((await repo.gcr('sync', '--continue')).stderr).toMatch(/unstaged edits:\n {2}g\n/);
});

/** A submodule that is checked out at the first of three commits. `point` stages another. */
function withSubmodule() {
  const world = newWorld();
  const { repo, upstream } = world.project({ f: lines() });
  const library = world.folder('library');
  library.git('init', '-q');
  const versions = ['1', '2', '3'].map((version) => library.commit(version, { version }));
  const point = (folder, at) => folder.git('update-index', '--add', '--cacheinfo', `160000,${versions[at]},sub`);
  point(upstream, 0);
  upstream.commit('sub: add');
  repo.git('pull');
  const sub = world.clone(library.path, 'clone/sub');
  sub.git('checkout', '-q', versions[0]);
  point(upstream, 1);
  upstream.commit('sub: update');
  return { repo, point };
}

test('staged work stays staged when the upstream moves a submodule', async () => {
  const { repo } = withSubmodule();
  repo.stage({ f: 'staged\n' });
  await repo.ok('sync');
  expect(repo.status()).toBe('M  f\n M sub');
});

test('a staged submodule is refused at once, and a conflict in one can be resolved', async () => {
  const { repo, point } = withSubmodule();
  point(repo, 2);
  expect((await repo.gcr('sync')).stderr).toContain('staged submodule');
  repo.commit('sub: update further');
  // A commit that the submodule lacks, so that git cannot merge the two by itself.
  repo.git('update-index', '--cacheinfo', `160000,${'1'.repeat(40)},sub`);
  repo.git('commit', '-q', '--amend', '--no-edit', '--no-verify');
  expect((await repo.gcr('sync')).stderr).toContain('conflicts');
  expect((await repo.gcr('sync', '--continue')).stderr).toContain('need your decision');
  point(repo, 2);
  await repo.ok('sync', '--continue');
  expect(repo.subjects()).toEqual(['sub: update further']);
});
