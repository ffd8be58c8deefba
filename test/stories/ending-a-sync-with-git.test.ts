import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';

const NOTED = 'f: edit\n\nIt was wrong.\n#123 is related.\n\nNow it is right.';

async function resolved(message: string, ...flags: string[]) {
  const { repo, upstream } = newWorld().project({ f: 'f\n' });
  await repo.change(message, { f: 'mine\n' }, 'work');
  const before = repo.hash();
  upstream.commit('f: edit too', { f: 'theirs\n' });
  upstream.git('branch', 'rel');
  expect((await repo.gcr('sync', ...flags)).stderr).toContain('conflicts');
  repo.stage({ f: 'both\n' });
  return { repo, before };
}

test('the commands that only look go by the branch that the sync was for', async () => {
  const { repo } = await resolved('f: edit', '--branch', 'rel');
  repo.git('rebase', '--continue');
  expect((await repo.gcr('pending', '-l')).all).toContain('rel');
  expect((await repo.ok('branchpoint')).stdout.trim()).toBe(repo.hash('origin/rel'));
  await repo.ok('undo');
  expect(repo.git('rev-parse', '--abbrev-ref', '@{u}')).toBe('origin/main');
});

test('a sync that git gave up leaves the target as it was', async () => {
  const { repo } = await resolved('f: edit', '--branch', 'rel');
  repo.git('rebase', '--abort');
  expect((await repo.gcr('pending', '-l')).all).not.toContain('rel');
});

test('so does one that is given up when the uncommitted edits conflict', async () => {
  const { repo, upstream } = newWorld().project({ f: 'f\n' });
  await repo.change('g: add', { g: 'g\n' }, 'work');
  upstream.git('switch', '-qc', 'rel');
  upstream.commit('f: edit', { f: 'theirs\n' });
  repo.write({ f: 'mine\n' });
  expect((await repo.gcr('sync', '--branch', 'rel')).stderr).toContain('uncommitted edits conflict');
  await repo.ok('sync', '--abort');
  expect(repo.git('rev-parse', '--abbrev-ref', '@{u}')).toBe('origin/main');
});

test('lines that git took for comments come back, as part of the sync', async () => {
  const { repo, before } = await resolved(NOTED);
  repo.git('rebase', '--continue');
  expect((await repo.ok('sync')).stderr).toMatch(/Put back[\s\S]*#123 is related/);
  expect([repo.message(), repo.read('f'), repo.status()]).toEqual([repo.message(before), 'both\n', '']);
  await repo.ok('undo');
  expect(repo.hash()).toBe(before);
});

test("they come back beside what the user typed in git's editor", async () => {
  const { repo, before } = await resolved(NOTED);
  await repo.run('git', ['rebase', '--continue'], { env: { GIT_EDITOR: 'sed -i.bak 1s/edit/mend/' } });
  await repo.ok('sync');
  expect(repo.message()).toBe(repo.message(before).replace('edit', 'mend'));
});

test('where the user has gone on, the next command stops once to name them', async () => {
  const { repo } = await resolved(NOTED);
  repo.git('rebase', '--continue');
  const later = repo.commit('g: add', { g: 'g\n' });
  const { status, stderr } = await repo.gcr('sync');
  expect([status, stderr, repo.hash()]).toEqual([1, expect.stringContaining('#123 is related'), later]);
  expect(repo.git(.../'git\s(show\s-s\s\w+)'/.exec(stderr)[1].split(/\s/))).toContain('#123 is related');
  await repo.ok('sync');
});

test('a message that the user wrote at the conflict stays', async () => {
  const { repo, before } = await resolved(NOTED);
  const own = repo.message(before).replace('#123 is related.\n', '');
  repo.commit(own);
  await repo.ok('sync', '--continue');
  await repo.ok('sync');
  expect(repo.message()).toBe(own);
});
