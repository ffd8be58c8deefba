import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { newWorld } from '../support/story.ts';
import { lines } from '../support/world.ts';

function start() {
  const world = newWorld();
  return { world, ...world.project({ f: lines() }) };
}

test('each command is undone in turn, even after git gc', async () => {
  const { world, repo, upstream } = start();
  const states = [];
  const step = async (files, ...args) => {
    if (files) repo.stage(files);
    states.push(repo.state());
    await repo.ok(...args);
  };
  await step({ 'a/x': '1\n' }, 'change', '-m', 'a: Add x.', 'work');
  await step(null, 'check', '--fix', '--offline');
  useEditor(world, (text) => text.replace('add x', 'add y'));
  await step(null, 'reword');
  upstream.commit('f: edit', { f: 'new\n' });
  await step(null, 'sync');
  expect((await repo.ok('undo', '--list')).stdout).toMatch(
    /gcr sync.*\n.*gcr reword.*\n.*gcr check --fix.*\n.*gcr change work/,
  );

  repo.git('reflog', 'expire', '--expire=now', '--all');
  repo.git('gc', '-q', '--prune=now');
  for (const state of states.reverse()) {
    await repo.ok('undo');
    expect(repo.state()).toEqual(state);
  }
  expect((await repo.gcr('undo')).stderr).toContain('nothing to undo');
  expect(repo.git('for-each-ref', 'refs/gcr/undo')).toBe('');
});

test('an undone amend comes back staged, and -n only previews', async () => {
  const { repo } = start();
  const first = await repo.change('f: edit', { f: '1\n' });
  const second = await repo.amend({ f: '2\n' });
  repo.write({ f: '3\n' });
  expect((await repo.ok('undo', '-n')).stdout).toContain("Would undo 'gcr change'");
  expect(repo.hash()).toBe(second);
  await repo.ok('undo');
  expect([repo.hash(), repo.git('show', ':f'), repo.read('f')]).toEqual([first, '2', '3\n']);
});

test('an undone first commit leaves its message and id for the next', async () => {
  const { repo } = start();
  await repo.change('f: edit\n\nLong thought.', { f: '1\n' });
  const message = repo.message();
  await repo.ok('undo');
  await repo.ok('change', '-q');
  expect(repo.message()).toBe(message);
});

test('it refuses when the branch has moved since', async () => {
  const { repo } = start();
  await repo.change('f: edit', { f: '1\n' });
  const byHand = repo.commit('g: add', { g: '' });
  const result = await repo.gcr('undo');
  expect([result.status, repo.hash()]).toEqual([1, byHand]);
  expect(result.stderr).toContain('main has moved since');
  await repo.ok('undo', '--forget');
  expect([(await repo.ok('undo', '--list')).stdout, repo.hash()]).toEqual(['', byHand]);
});

test('undoing a sync carries edits back, or refuses when they would be lost', async () => {
  const { repo, upstream } = start();
  upstream.commit('f: edit', { f: lines({ 20: 'theirs' }) });
  await repo.ok('sync');
  repo.write({ f: lines({ 20: 'built on theirs' }) });
  const before = repo.state();
  expect((await repo.gcr('undo')).stderr).toContain('in the way');
  expect(repo.state()).toEqual(before);

  repo.write({ f: lines({ 1: 'mine', 20: 'theirs' }) });
  await repo.ok('undo');
  expect([repo.read('f'), repo.status()]).toEqual([lines({ 1: 'mine' }), ' M f']);
});

test('the history is bounded', async () => {
  const { repo } = start();
  for (let round = 0; round < 53; round++) await repo.amend({ f: `${round}\n` }, ...(round ? [] : ['-m', 'f: edit']));
  expect((await repo.ok('undo', '--list')).stdout.trim().split('\n')).toHaveLength(50);
  expect(repo.git('for-each-ref', 'refs/gcr/undo').split('\n')).toHaveLength(50);
});

test('a damaged record stops one undo and nothing else', async () => {
  const { repo } = start();
  await repo.change('f: edit', { f: '1\n' });
  const folder = join(repo.path, '.git/gcr/undo');
  writeFileSync(join(folder, readdirSync(folder)[0]), '{"version": 1, "refs": [');
  const first = repo.hash();
  await repo.amend({ f: '2\n' });
  await repo.ok('undo');
  expect((await repo.gcr('undo')).stderr).toMatch(/damaged[\s\S]*git reflog/);
  expect(repo.hash()).toBe(first);
});

test('a record in format 1 opens, and a newer one is left alone', async () => {
  const { repo } = start();
  const [before, after] = [repo.hash(), repo.commit('f: edit', { f: '1\n' })];
  const id = '001797830000000-7';
  const position = (commit) => ({ branch: 'main', commit });
  const entry = {
    ...{ version: 1, id, time: '2026-12-21T06:00:00.000Z', finished: true, command: 'change', files: 'stay' },
    head: { before: position(before), after: position(after) },
    refs: [{ name: 'refs/heads/main', before, after }],
  };
  repo.write({ [`.git/gcr/undo/${id}.json`]: JSON.stringify({ ...entry, version: 3 }) });
  expect((await repo.gcr('undo')).stderr).toContain('newer gcr');
  repo.write({ [`.git/gcr/undo/${id}.json`]: JSON.stringify(entry) });
  await repo.ok('undo');
  expect(repo.hash()).toBe(before);
});

test.each([
  ['an edit to the same line', { f: lines({ 3: 'another way' }) }, ' M f'],
  ['a leftover file', { new: 'new\n' }, ''],
])('with %s in its way, redo brings the other files back and stages no reversal', async (_, since, status) => {
  const { repo } = start();
  await repo.change('g: add', { g: 'g\n' }, 'work');
  await repo.amend({ f: lines({ 3: 'amended' }), g: 'amended\n', new: 'new\n' });
  await repo.ok('undo');
  repo.git('reset', '-q', '--hard');
  repo.write(since);
  // A file that is just as the redo would make it is not named.
  expect(/stay\s+as\s+they\s+are/.test((await repo.ok('redo')).stderr)).toBe(status !== '');
  expect([repo.status(), repo.read('g'), repo.read('new')]).toEqual([status, 'amended\n', 'new\n']);
});

test('rebase-work does not drop the edits in a merge', async () => {
  const { repo, upstream } = start();
  await repo.change('g: add', { g: 'g\n' }, 'work');
  upstream.commit('h: add', { h: 'h\n' });
  repo.git('pull', '-q', '--no-rebase', '--no-edit');
  repo.stage({ g: 'in the merge\n' });
  repo.git('commit', '-q', '--amend', '--no-edit');
  const unchanged = { env: { GIT_SEQUENCE_EDITOR: 'true' } };
  expect((await repo.gcr('rebase-work', unchanged)).stderr).toContain("Run 'gcr sync' first");
  await repo.ok('sync');
  await repo.ok('rebase-work', unchanged);
  expect(repo.git('show', 'HEAD:g')).toBe('in the merge');
});

test.each([
  ['alone', {}],
  ['beside another', { 10: 'only mine' }],
])('undoing a sync gives back an uncommitted line that the upstream made too, %s', async (_, more) => {
  const { repo, upstream } = start();
  upstream.commit('all: edit', { f: lines({ 1: 'shared', 20: 'theirs' }), new: 'new\n' });
  repo.stage({ new: 'new\n' });
  repo.write({ f: lines({ 1: 'shared', ...more }) });
  const before = repo.state();
  await repo.ok('sync');
  const synced = repo.state();
  repo.git('gc', '-q', '--prune=now');
  for (const [command, state] of Object.entries({ undo: before, redo: synced })) {
    await repo.ok(command);
    expect(repo.state()).toEqual(state);
  }
  repo.write({ f: lines({ 1: 'shared', 15: 'later', 20: 'theirs' }) });
  await repo.ok('undo');
  expect(repo.read('f')).toBe(lines({ 1: 'shared', 15: 'later' }));
});

test('redo gives back an uncommitted edit that the undo made too', async () => {
  const { repo, upstream } = start();
  upstream.commit('f: edit', { f: lines({ 1: 'unwanted', 20: 'theirs' }) });
  await repo.ok('sync');
  repo.write({ f: lines({ 20: 'theirs' }) });
  const before = repo.state();
  await repo.ok('undo');
  await repo.ok('redo');
  expect(repo.state()).toEqual(before);
});

test('the advice works where another work tree has the branch', async () => {
  const { world, repo, upstream } = start();
  const before = await repo.change('g: add', { g: 'g\n' }, 'work');
  upstream.commit('h: add', { h: 'h\n' });
  await repo.ok('sync');
  repo.git('switch', '-q', 'main');
  const second = world.folder('second');
  repo.git('worktree', 'add', '-q', second.path, 'work');
  const { status, stderr } = await repo.gcr('undo');
  const advice = /'git (.*?)' in the work tree that has work, and 'gcr (.*?)' here, then 'gcr (.*?)'/;
  const [, there, ...here] = advice.exec(stderr.replace(/\s+/g, ' '));
  expect(status).toBe(1);
  second.git(...there.split(' '));
  for (const command of here) await repo.ok(...command.split(' '));
  expect([repo.hash('work'), repo.status(), second.status()]).toEqual([before, '', '']);
});

test.each([
  ['a file that was taken out of git', 'notes', ['rm', '-q', '--cached', 'notes']],
  ['an edit that was taken out of the commit', 'f', ['reset', '-q', 'HEAD^', '--', 'f']],
])('%s outlives two undos and two redos', async (_, path, takeOut) => {
  const { repo } = start();
  await repo.change('g: add', { g: 'g\n', [path]: 'mine\n' }, 'work');
  repo.git(...takeOut);
  await repo.ok('change', '-q');
  const before = repo.state();
  for (const command of ['undo', 'undo', 'redo', 'redo']) await repo.ok(command);
  expect([repo.state(), repo.read(path)]).toEqual([before, 'mine\n']);
});
