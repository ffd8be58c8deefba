import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { newWorld } from '../support/story.ts';
import { GCR } from '../support/world.ts';

test('of several gcr at once, one makes the commit and the others amend it or stand back', async () => {
  const { repo } = newWorld().project();
  repo.stage({ 'a/f': '' });
  const results = await Promise.all([1, 2, 3, 4].map((n) => repo.gcr('change', '-m', `a: try ${n}`)));
  for (const { status, stderr } of results) expect(status === 0 || stderr.includes('another gcr')).toBe(true);
  expect(repo.subjects()).toHaveLength(1);
});

test('while an editor is open another gcr stands back, and the text outlives a kill', async () => {
  const world = newWorld();
  const { repo } = world.project();
  repo.stage({ 'a/f': '' });
  const editor = world.script(
    'slow-editor',
    'echo "a: typed slowly" > "$1"; touch ../typed; while test -f ../typed; do sleep 0.1; done',
  );
  const { child, done } = repo.start(process.execPath, [GCR, 'change'], { env: { GIT_EDITOR: editor } });
  await vi.waitFor(() => expect(existsSync(join(world.dir, 'typed'))).toBe(true), { timeout: 60_000 });
  expect((await repo.gcr('sync')).stderr).toContain('another gcr is at work');
  child.kill('SIGKILL');
  rmSync(join(world.dir, 'typed'));
  await done;
  await repo.ok('change');
  expect(repo.subjects()).toEqual(['a: typed slowly']);
});

test.each([`${spawnSync('true').pid}\n`, '', 'garbage'])('a stale lock holding %j is taken over', async (content) => {
  const { repo } = newWorld().project();
  repo.write({ '.git/gcr/lock': content });
  await repo.change('a: add', { 'a/f': '' });
  expect(repo.subjects()).toEqual(['a: add']);
});

test("git's own stale lock is named, and the message is kept", async () => {
  const { repo } = newWorld().project();
  repo.stage({ 'a/f': '' });
  repo.write({ '.git/index.lock': '' });
  expect((await repo.gcr('change', '-m', 'a: add')).stderr).toMatch(/index\.lock[\s\S]*Your text is saved/);
  rmSync(join(repo.path, '.git/index.lock'));
  await repo.ok('change', '-q');
  expect(repo.subjects()).toEqual(['a: add']);
});

test('with every stored file corrupt, the commands still work', async () => {
  const world = newWorld();
  const { repo, upstream } = world.project();
  await repo.change('a: add', { 'a/f': '1' }, 'work');
  await repo.ok('check', '--offline');
  repo.write({ '.git/gcr/sync.json': '' });
  for (const folder of [join(repo.path, '.git/gcr'), join(world.home, '.cache')]) {
    const files = readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
    for (const file of files.filter((path) => statSync(path).isFile())) writeFileSync(file, '{"version":1,\0');
  }
  upstream.commit('b: add', { b: '' });
  for (const args of [['check', '--offline'], ['undo', '--list'], ['sync'], ['undo']]) await repo.ok(...args);
  expect(repo.subjects()).toEqual(['a: add']);
});

test('a closed stdout is no failure, and a full one is', async () => {
  const { repo } = newWorld().project();
  const { child, done } = repo.start(process.execPath, [GCR, 'pending', '-l']);
  child.stdout.destroy();
  expect(await done).toMatchObject({ status: 0, stderr: '' });
  if (!existsSync('/dev/full')) return;
  expect(await repo.run('sh', ['-c', `node "${GCR}" pending -l >/dev/full`])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('cannot write'),
  });
});

test('a message or a stack past the limit is refused', async () => {
  const { repo } = newWorld().project();
  expect((await repo.gcr('check', '--message', '-', { input: 'x'.repeat(2 << 20) })).stderr).toContain('too large');
  const commit = 'commit refs/heads/main\ncommitter A <a@example.com> 1 +0000\ndata 1\nx\n';
  await repo.run('git', ['fast-import', '--quiet'], { input: `${commit}from ${repo.hash()}\n${commit.repeat(500)}` });
  expect((await repo.gcr('mail', 'HEAD')).stderr).toMatch(/more than 500 commits[\s\S]*--set-upstream-to/);
  expect((await repo.ok('pending', '-l')).stdout).toContain('over 500 commits');
});

test('pending starts no more processes for 500 branches than for 50', async () => {
  const world = newWorld();
  const { repo } = world.project();
  const base = repo.hash();
  const countWith = async (branches) => {
    const commits = Array.from(
      { length: branches },
      (_, at) => `commit refs/heads/b${at}\ncommitter A <a@example.com> ${at + 1} +0000\ndata 1\nx\nfrom ${base}\n`,
    );
    await repo.run('git', ['fast-import', '--quiet'], { input: commits.join('') });
    const traces = world.folder(`traces-${branches}`).path;
    const { stdout } = await repo.ok('pending', '--json', { env: { GIT_TRACE2: traces } });
    expect(JSON.parse(stdout).branches).toHaveLength(branches + 1);
    return readdirSync(traces).length;
  };
  expect(await countWith(50)).toBe(await countWith(500));
});
