import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { newWorld } from '../support/story.ts';
import { Folder } from '../support/world.ts';

/** Change, amend, sync, list and undo, which between them use most of what gcr asks of git. */
async function work(repo, upstream, branch = 'work', base = 'origin/main') {
  await repo.change('a: add', { 'a/f': '1\n' }, branch);
  const id = repo.changeId();
  await repo.amend({ 'a/f': '2\n' });
  const amended = repo.hash();
  upstream.commit('b: add', { b: 'b\n' });
  await repo.ok('sync');
  expect([repo.subjects(base), repo.changeId(), repo.hash('HEAD^')]).toEqual([['a: add'], id, upstream.hash()]);
  expect((await repo.ok('branchpoint')).stdout).toBe(`${upstream.hash()}\n`);
  expect(JSON.parse((await repo.ok('pending', '-l', '-c', '--json')).stdout).branches).toMatchObject([
    { name: branch, changes: [{ changeId: id }] },
  ]);
  await repo.ok('undo');
  expect(repo.hash()).toBe(amended);
}

test('a linked work tree', async () => {
  const world = newWorld();
  const { repo, upstream } = world.project();
  repo.git('worktree', 'add', '-q', '-b', 'side', '../linked', 'origin/main');
  await work(world.folder('linked'), upstream);
  expect(repo.read('.git/hooks/commit-msg')).toContain('gcr hook');
});

test('a subdirectory', async () => {
  const world = newWorld();
  const { repo, upstream } = world.project({ 'sub/dir/x': '' });
  await work(new Folder(world, join(repo.path, 'sub/dir')), upstream);
});

test('a submodule', async () => {
  const world = newWorld();
  const { upstream } = world.project();
  const outer = world.folder('outer');
  outer.git('init', '-q');
  outer.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', upstream.path, 'inner');
  await work(world.folder('outer/inner'), upstream);
  expect(outer.read('.git/modules/inner/hooks/commit-msg')).toContain('gcr hook');
});

test('a shallow clone', async () => {
  const world = newWorld();
  const { upstream } = world.project();
  upstream.commit('c: add', { c: '' });
  await work(world.clone(`file://${upstream.path}`, 'shallow', '--depth=1'), upstream);
});

test('a remote that is not origin, whose default branch is neither main nor master', async () => {
  const world = newWorld();
  const { upstream } = world.project();
  upstream.git('branch', '-m', 'trunk');
  await work(world.clone(upstream.path, 'other', '-o', 'review'), upstream, 'work', 'review/trunk');
});

test('a branch name with a slash and accents, and a tag of the same name', async () => {
  const { repo, upstream } = newWorld().project();
  repo.git('tag', 'für/später');
  repo.git('tag', 'origin/main-not');
  await work(repo, upstream, 'für/später');
});

test('file names with spaces, quotes and a leading dash', async () => {
  const { repo } = newWorld().project();
  const names = ['-rf.go', 'a "b" c.go', "é's.go"];
  repo.stage(Object.fromEntries(names.map((name) => [name, 'package  p\n'])));
  await repo.ok('gofmt');
  await repo.ok('change', '-m', 'all: add files');
  expect(JSON.parse((await repo.ok('pending', '-l', '--json')).stdout).branches[0].changes[0].files).toEqual(names);
});

test.each([
  ['has no upstream', ['checkout', '-q', '--no-track', '-b', 'loose']],
  ['is detached', ['checkout', '-q', '--detach']],
])('when HEAD %s, the default branch is used, and gcr says so', async (_, checkout) => {
  const { repo, upstream } = newWorld().project();
  repo.git(...checkout);
  await repo.change('a: add', { a: '' });
  upstream.commit('b: add', { b: '' });
  expect((await repo.ok('sync')).stderr).toContain('uses the default branch, origin/main');
  expect(repo.hash('HEAD^')).toBe(upstream.hash());
});

test('a stale REBASE_HEAD is ignored; a real merge, rebase or cherry-pick is explained', async () => {
  const { repo } = newWorld().project();
  repo.write({ '.git/REBASE_HEAD': `${repo.hash()}\n` });
  await repo.change('a: one', { a: '1' }, 'one');
  await repo.ok('change', 'two');
  await repo.change('a: two', { a: '2' });
  for (const operation of ['merge', 'rebase', 'cherry-pick']) {
    await repo.run('git', [operation, 'one']);
    for (const command of ['change', 'sync', 'mail']) {
      expect((await repo.gcr(command)).stderr).toMatch(
        new RegExp(`git ${operation} --continue.*git ${operation} --abort`),
      );
    }
    repo.git(operation, '--abort');
  }
});

test('every rewritten commit is signed if the user signs', async () => {
  const world = newWorld();
  const { repo, upstream } = world.project();
  const key = join(world.home, 'signing');
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  for (const [name, value] of Object.entries({ 'gpg.format': 'ssh', 'user.signingKey': key, 'commit.gpgSign': 'true' }))
    repo.git('config', name, value);
  const expectSigned = () => {
    for (const rev of ['HEAD', 'HEAD~1']) expect(repo.git('cat-file', 'commit', rev)).toContain('gpgsig');
  };
  await repo.change('a: one', { a: '1' }, 'work');
  await repo.change('b: two', { b: '1' }, '--new');
  await repo.amend({ a: '2' }, '--into', 'HEAD~1');
  expectSigned();
  useEditor(world, (text) => text.replace('one', 'first'));
  await repo.ok('reword');
  expectSigned();
  upstream.commit('c: add', { c: '' });
  await repo.ok('sync');
  expectSigned();
});

test("a translated git is still understood, and the editor keeps the user's locale", async () => {
  const world = newWorld();
  const { repo, upstream } = world.project();
  Object.assign(world.env, { LANGUAGE: 'de', LC_ALL: 'C.UTF-8' });
  await work(repo, upstream);
  expect((await world.folder('home').gcr('sync')).stderr).toContain('not inside a git work tree');
  useEditor(world, () => `a: ${process.env.LANGUAGE} ${process.env.LC_ALL}\n`);
  await repo.ok('change');
  expect(repo.subjects()).toEqual(['a: de C.UTF-8']);
});

test.each(['change', 'sync', 'mail', 'pending', 'check'])(
  '%s gives one clear message outside a repository or without a remote',
  async (command) => {
    const world = newWorld();
    const { repo } = world.project();
    repo.git('remote', 'remove', 'origin');
    const before = repo.state();
    for (const [folder, what] of [
      [world.folder('home'), 'not inside a git work tree'],
      [repo, 'no remote'],
    ]) {
      const { status, stdout, stderr } = await folder.gcr(command);
      expect([status, stdout]).toEqual([1, '']);
      expect(stderr).toMatch(new RegExp(`^error: .*${what}\\n(?:  .*\\n)?next: .*\\n$`));
    }
    expect(repo.state()).toEqual(before);
  },
);
