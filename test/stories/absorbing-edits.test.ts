import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';
import { lines } from '../support/world.ts';

async function withStack() {
  const { repo } = newWorld().project({ f: lines() });
  await repo.change('f: lower', { f: lines({ 5: 'lower', 15: 'low' }) }, 'work');
  await repo.change('f: upper', { f: `top\n${lines({ 5: 'lower', 6: 'upper', 15: 'low' })}` }, '--new');
  return repo;
}

const fileAt = (repo, name) => `${repo.git('show', name)}\n`;

test('each edit goes to the commit that wrote its lines, even next to those of another', async () => {
  const repo = await withStack();
  const ids = [repo.changeId('HEAD~'), repo.changeId()];
  const absorbed = { 5: 'LOWER', 6: 'upper', 15: 'low\nadded' };
  repo.stage({ f: `TOP\n${lines({ ...absorbed, 10: 'stray' })}`, fresh: '' });
  repo.write({ f: `TOP\n${lines({ ...absorbed, 10: 'stray', 20: 'unstaged' })}` });
  const before = repo.state();
  const plan = (await repo.ok('change', '--absorb', '-n')).stderr;
  expect(plan).toMatch(/f: upper\n {2}f:1\n.*f: lower\n {2}f:6\n {2}f:17\nLeft staged\n {2}f:11: .*\n {2}fresh: /);
  expect(repo.state()).toEqual(before);

  await repo.ok('change', '--absorb');
  expect(fileAt(repo, 'HEAD~:f')).toBe(lines({ 5: 'LOWER', 15: 'low\nadded' }));
  expect(fileAt(repo, 'HEAD:f')).toBe(`TOP\n${lines(absorbed)}`);
  expect([repo.changeId('HEAD~'), repo.changeId()]).toEqual(ids);
  expect(repo.state()).toMatchObject({ index: before.index, edits: before.edits, status: 'MM f\nA  fresh' });
  await repo.ok('undo');
  expect(repo.state()).toEqual(before);
});

test.each([
  ['replaces lines of two commits', { 5: 'LOWER', 6: 'UPPER' }],
  ['adds a line between those of two commits', { 5: 'lower\nbetween', 6: 'upper' }],
])('an edit that %s stays staged', async (_, edits) => {
  const repo = await withStack();
  repo.stage({ f: `top\n${lines({ ...edits, 15: 'low' })}` });
  const before = repo.state();
  const { status, stderr } = await repo.gcr('change', '--absorb');
  expect([status, repo.state()]).toEqual([1, before]);
  expect(stderr).toMatch(/several commits[\s\S]*--into/);
});

test('with -a it takes unstaged edits, through a rename and past a commit that leaves the file alone', async () => {
  const repo = await withStack();
  await repo.change('g: add', { g: 'one\r\ntwo' }, '--new');
  repo.git('mv', 'f', 'new name');
  await repo.ok('change', '--new', '-m', 'f: rename');
  repo.write({ 'new name': `top\n${lines({ 5: 'lower', 6: 'upper' }).replace('line 15\n', '')}`, g: 'one\r\n2' });
  await repo.ok('change', '-a', '--absorb');
  expect(repo.status()).toBe('');
  expect(fileAt(repo, 'HEAD~3:f')).toBe(lines({ 5: 'lower' }).replace('line 15\n', ''));
  expect(repo.git('show', '--format=', '--name-status', 'HEAD~', 'HEAD')).toBe('A\tg\nR100\tf\tnew name');
});

test('when -a finds nothing to absorb, the advice takes the unstaged edits too', async () => {
  const repo = await withStack();
  repo.write({ f: repo.read('f').replace(/^.*10$/m, 'stray') });
  expect((await repo.gcr('change', '-a', '--absorb')).stderr).toContain("'gcr change -a --into REV'");
  await repo.ok('change', '-a', '--into', 'HEAD');
  expect(fileAt(repo, 'HEAD:f')).toContain('stray');
});
