// Whatever goes wrong in a rewrite, work is put back or stays within reach.
import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';
import { lines } from '../support/world.ts';

async function withStack() {
  const world = newWorld();
  const { repo, upstream } = world.project({ f: lines(), g: lines(), 'far/h': lines() });
  await repo.change('f: edit', { f: lines({ 2: 'lower' }) }, 'work');
  await repo.change('g: edit', { g: lines({ 2: 'upper' }) }, '--new');
  return { world, repo, upstream };
}

async function inConflict(files = { f: lines({ 2: 'theirs' }) }) {
  const story = await withStack();
  story.upstream.commit('all: clash', files);
  const before = story.repo.state();
  expect((await story.repo.gcr('sync')).stderr).toContain('conflicts');
  return { ...story, before };
}

test('redo brings back a resolved conflict, even after git gc', async () => {
  const { repo, before } = await inConflict();
  repo.write({ f: lines({ 2: 'both' }) });
  await repo.ok('sync', '--continue');
  const resolved = repo.state();
  expect((await repo.ok('undo')).stdout).toContain('gcr redo');
  expect(repo.state()).toEqual(before);
  repo.git('reflog', 'expire', '--expire=now', '--all');
  repo.git('gc', '-q', '--prune=now');
  await repo.ok('redo');
  expect(repo.state()).toEqual(resolved);
  expect((await repo.gcr('redo')).stderr).toContain('nothing to redo');
});

test('redo retraces every undo, and never takes later work away', async () => {
  const { repo } = await withStack();
  const top = repo.state();
  for (const command of ['undo', 'undo', 'redo', 'redo']) await repo.ok(command);
  expect([repo.state(), repo.git('rev-parse', '--abbrev-ref', '@{u}')]).toEqual([top, 'origin/main']);
  await repo.ok('undo');
  const later = repo.commit('g: say it otherwise');
  const [, rescue] = /'git (branch rescued.*?)'/.exec((await repo.gcr('redo')).stderr);
  repo.git(...rescue.split(' '));
  expect((await repo.gcr('redo')).stderr).toMatch(/Branch rescued-\w+ has what/);
  expect(repo.hash()).toBe(later);
});

test('a sync whose result lacks an edit is put back with the uncommitted work, and redo overrules that', async () => {
  const { repo, upstream } = await withStack();
  upstream.commit('f: edit far away', { f: lines({ 20: 'theirs' }) });
  repo.write({ '.git/info/attributes': 'f merge=lossy\n' });
  repo.git('config', 'merge.lossy.driver', 'true');
  repo.stage({ README: 'staged\n' });
  repo.write({ README: 'unstaged\n' });
  const before = repo.state();
  const { status, stderr } = await repo.gcr('sync');
  expect([status, repo.state()]).toEqual([1, before]);
  expect(stderr).toContain('+ lower');
  await repo.ok('redo');
  expect([repo.subjects(), repo.read('README')]).toEqual([['g: edit'], 'unstaged\n']);
});

test.each([
  ['an upstream commit', 'f'],
  ['the change below', 'g'],
])('a resolution is not amended into %s', async (_, file) => {
  const { repo, before } = await inConflict({ [file]: lines({ 2: 'theirs' }) });
  repo.stage({ [file]: lines({ 2: 'theirs\nlower\nupper' }) });
  repo.git('commit', '-q', '--amend', '--no-edit', '--no-verify');
  expect((await repo.gcr('sync', '--continue')).stderr).toContain('git reset --soft');
  repo.git('rebase', '--continue');
  expect((await repo.gcr('sync')).stderr).toContain('gcr undo');
  await repo.ok('undo');
  expect(repo.state()).toEqual(before);
});

test('a change that is resolved to nothing is named, with the way back', async () => {
  const { repo, before } = await inConflict();
  repo.stage({ f: lines({ 2: 'theirs' }) });
  expect((await repo.ok('sync', '--continue')).stderr).toMatch(/Dropped \w+ f: edit[\s\S]*gcr\s+undo/);
  await repo.ok('undo');
  expect(repo.state()).toEqual(before);
});

test('--abort keeps what was typed during an earlier conflict', async () => {
  const { repo, before } = await inConflict({ f: lines({ 2: 'theirs' }), g: lines({ 2: 'theirs' }) });
  repo.write({ f: lines({ 2: 'typed' }) });
  expect((await repo.gcr('sync', '--continue')).stderr).toContain('"g: edit" conflicts');
  expect((await repo.ok('sync', '--abort')).stderr).toMatch(/git\s+stash/);
  expect(repo.state()).toEqual(before);
  expect(repo.git('stash', 'show', '-p')).toContain('+typed');
});

test('--abort keeps a staged version that the file no longer has', async () => {
  const { repo } = await inConflict();
  repo.stage({ f: lines({ 2: 'staged' }) });
  repo.write({ f: lines({ 2: 'typed' }) });
  expect((await repo.ok('sync', '--abort')).stderr).toContain('stash^2');
  expect(repo.git('show', 'stash^2:f', 'stash:f')).toMatch(/staged[\s\S]*typed/);
});

test('undo after a rebase-work that was given up leaves a later commit alone', async () => {
  const { repo } = await withStack();
  await repo.ok('rebase-work', { env: { GIT_SEQUENCE_EDITOR: 'sed -i.bak 1s/pick/edit/' } });
  repo.git('rebase', '--abort');
  const plain = repo.commit('h: add', { h: 'plain\n' });
  await repo.gcr('undo');
  expect(repo.hash()).toBe(plain);
});

test('rebase-work names a commit that its list dropped', async () => {
  const { repo } = await withStack();
  const { stderr } = await repo.ok('rebase-work', { env: { GIT_SEQUENCE_EDITOR: 'sed -i.bak 1d' } });
  expect(stderr).toMatch(/Dropped \w+ f: edit; 'gcr undo'/);
});

test('a git that cannot merge trees is refused before uncommitted work is at stake', async () => {
  const { world, repo, upstream } = await withStack();
  upstream.commit('h: add', { h: '' });
  const git = (await repo.run('sh', ['-c', 'command -v git'])).stdout.trim();
  world.script('git', `case "$*" in *merge-tree*) exit 129 ;; esac; exec "${git}" "$@"`);
  repo.write({ README: 'edited\n' });
  const before = repo.state();
  expect((await repo.gcr('sync')).stderr).toContain('git 2.38');
  expect(repo.state()).toEqual(before);
  repo.git('stash');
  await repo.ok('sync');
  expect(repo.hash('HEAD~2')).toBe(upstream.hash());
});

test('a conflict that rerere has resolved and staged is explained', async () => {
  const { repo, upstream } = await withStack();
  repo.git('config', 'rerere.enabled', 'true');
  repo.git('config', 'rerere.autoUpdate', 'true');
  upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
  await repo.gcr('sync');
  repo.write({ f: lines({ 2: 'both' }) });
  await repo.ok('sync', '--continue');
  await repo.ok('undo');
  expect((await repo.gcr('sync')).stderr).toMatch(/resolved\s+as\s+you\s+did\s+before/);
  await repo.ok('sync', '--continue');
  expect(repo.read('f')).toBe(lines({ 2: 'both' }));
});

test('under rebase.updateRefs other branches follow a sync, and its undo', async () => {
  const { repo, upstream } = await withStack();
  repo.git('config', 'rebase.updateRefs', 'true');
  repo.git('branch', 'lower', 'HEAD~');
  upstream.commit('h: add', { h: '' });
  const before = repo.state();
  await repo.ok('sync');
  expect([repo.hash('lower'), repo.hash('lower~')]).toEqual([repo.hash('HEAD~'), upstream.hash()]);
  await repo.ok('undo');
  expect(repo.state()).toEqual(before);
});

test('undoing a sync in a dirty sparse checkout deletes nothing outside the cone', async () => {
  const { repo, upstream } = await withStack();
  repo.git('sparse-checkout', 'set', '--cone', 'near');
  upstream.commit('all: edit', { f: lines({ 20: 'theirs' }), 'far/h': 'theirs\n' });
  await repo.ok('sync');
  repo.write({ f: lines({ 2: 'lower', 10: 'edited', 20: 'theirs' }) });
  await repo.ok('undo');
  expect([repo.status(), repo.read('f')]).toEqual([' M f', lines({ 2: 'lower', 10: 'edited' })]);
});

test.for(['files', 'reftable'])(
  'sync leaves a stopped cherry-pick alone, with refs in %s',
  async (format, { skip }) => {
    const world = newWorld();
    world.env.GIT_DEFAULT_REF_FORMAT = format;
    const { repo, upstream } = world.project({ f: lines() });
    if (format === 'reftable' && !repo.read('.git/config').includes('reftable')) skip('reftable needs git 2.45');
    await repo.change('f: edit', { f: lines({ 2: 'mine' }) }, 'work');
    upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
    repo.git('fetch', '-q');
    await repo.run('git', ['cherry-pick', 'origin/main']);
    repo.stage({ f: lines({ 2: 'both' }) });
    expect((await repo.gcr('sync')).stderr).toContain('a cherry-pick is in progress');
    expect(repo.hash('CHERRY_PICK_HEAD')).toBe(upstream.hash());
  },
);

async function withCleanEdits() {
  const { repo, upstream } = newWorld().project({ f: lines(), g: lines() });
  const mine = {
    f: lines({ 2: 'mine', 15: 'line 15\nclean in f' }),
    g: lines({ 5: 'clean in g' }),
    new: 'a new file\n',
  };
  const before = await repo.change('all: edit', mine, 'work');
  upstream.commit('f: clash', { f: lines({ 2: 'theirs' }) });
  expect((await repo.gcr('sync')).stderr).toContain('conflicts');
  return { repo, before };
}

test.each([
  ['checkout --ours f', 'gcr', ['f']],
  ['checkout origin/main -- .', 'gcr', ['f', 'g']],
  ['checkout origin/main -- .', 'git', ['f', 'g']],
])('edits that merged cleanly and went with git %s are named once, if %s goes on', async (command, tool, paths) => {
  const { repo, before } = await withCleanEdits();
  repo.git(...command.split(' '));
  repo.git('add', 'f');
  if (tool === 'git') repo.git('rebase', '--continue');
  const { stderr } = await repo.ok('sync', '--continue');
  expect(stderr).toMatch(/did\s+not\s+conflict[\s\S]*\+ clean in f[\s\S]*'gcr\s+undo'/);
  expect([stderr.match(/(?<=^ +)\w+$/gm), stderr.includes('+ mine')]).toEqual([paths, false]);
  expect((await repo.ok('sync')).stderr).not.toContain('conflict');
  await repo.ok('undo');
  expect(repo.hash()).toBe(before);
});

test.each([
  ['takes their side', { 2: 'theirs', 15: 'line 15\nclean in f' }],
  ['reworks a clean line', { 2: 'both', 15: 'line 15\nreworked' }],
  ['moves a clean line', { 2: 'both', 8: 'line 8\nclean in f' }],
])('a resolution that %s, and renames a file, draws no warning', async (_, resolution) => {
  const { repo } = await withCleanEdits();
  repo.stage({ f: lines(resolution) });
  repo.git('mv', 'new', 'renamed');
  expect((await repo.ok('sync', '--continue')).stderr).toBe('The sync is finished.\n');
});

test.each([
  ['takes my whole file', lines({ 2: 'mine' }), true],
  ['keeps only my side of the conflict', lines({ 2: 'mine', 18: 'clean upstream' }), false],
  ["reworks the upstream's other edit", lines({ 2: 'mine', 18: 'improved' }), false],
])("a resolution that %s: is undoing the upstream's edit named?", async (_, resolved, isNamed) => {
  const { repo, upstream } = newWorld().project({ f: lines() });
  await repo.change('f: edit', { f: lines({ 2: 'mine' }) }, 'work');
  upstream.commit('f: clash', { f: lines({ 2: 'theirs', 18: 'clean upstream' }) });
  await repo.gcr('sync');
  repo.stage({ f: resolved });
  expect(/now\s+undoes\s+edits.*clean upstream/s.test((await repo.ok('sync', '--continue')).stderr)).toBe(isNamed);
});

test('mail stops once at such a warning, when git ended the sync', async () => {
  const { repo } = await withCleanEdits();
  repo.git('checkout', '--ours', 'f');
  repo.git('add', 'f');
  repo.git('rebase', '--continue');
  expect((await repo.gcr('mail')).stderr).toMatch(/has\s+lost\s+edits.*nothing was sent/s);
  expect((await repo.gcr('mail', '-n')).stderr).not.toContain('nothing was sent');
});
