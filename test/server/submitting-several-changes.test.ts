import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';

async function mailedStack(names = ['one', 'two'], options = {}) {
  const story = await contributor(options);
  const { repo, project, changes } = story;
  await gerrit.grant(project, 'refs/heads/*', 'submit', 'global:Registered-Users');
  for (const name of names) await repo.change(`a: ${name}`, { [`a/${name}`]: '' }, name === 'one' ? 'work' : '--new');
  await repo.ok('mail', 'HEAD');
  const all = await changes();
  for (const change of all) await gerrit.approve(change);
  const states = async () => (await changes()).map((each) => `${each.status} ${each.current_revision_number}`);
  const hashes = () => repo.git('rev-list', '--reverse', 'origin/main..HEAD').split('\n');
  return { ...story, all, states, hashes };
}

const withdrawVote = (change) => gerrit.review(change, { labels: { 'Code-Review': 0 } });

test.each([
  ['is marked', 'DO NOT SUBMIT', ({ repo }) => repo.ok('change', '--into', 'HEAD', '-m', 'a: two\n\nDO NOT SUBMIT')],
  ['is not approved', 'not ready', ({ all }) => withdrawVote(all[1])],
  ['has a newer patch set', 'never had', ({ all }) => gerrit.editFiles(all[1], { 'a/two': 'theirs\n' })],
  ['has a fix waiting', '--fold', ({ repo }) => repo.commit('fixup! a: two', { 'a/two': 'fixed\n' })],
  ['cannot be mailed', 'should not be mailed', ({ repo }) => repo.amend({ 'a/two.orig': 'left\n' }, '--into', 'HEAD')],
])('nothing is merged or uploaded if the second change %s', async (_, complaint, spoil) => {
  const story = await mailedStack();
  await spoil(story);
  const before = await story.states();
  const { status, stderr } = await story.repo.gcr('submit', ...story.hashes().slice(0, 2));
  expect([status, stderr, await story.states()]).toEqual([1, expect.stringContaining(complaint), before]);
});

test('nothing is merged if the upload of the second change costs it its approval', async () => {
  const { repo, states } = await mailedStack();
  await repo.amend({ 'a/two': 'more\n' }, '--into', 'HEAD');
  expect((await repo.gcr('submit', '-i', { env: { GIT_EDITOR: 'true' } })).stderr).toContain('not ready');
  expect(await states()).toEqual(['NEW 1', 'NEW 2']);
});

test('nothing is merged if a change between the named ones is not approved', async () => {
  const { repo, all, states } = await mailedStack(['one', 'two', 'three']);
  await withdrawVote(all[1]);
  expect((await repo.gcr('submit', 'HEAD~2', 'HEAD')).stderr).toContain(`gcr status ${all[1]._number}`);
  expect(await states()).toEqual(['NEW 1', 'NEW 1', 'NEW 1']);
});

test("the marker counts in the server's message of a change that would be merged along", async () => {
  const { repo, all, states } = await mailedStack();
  const unmarked = repo.hash();
  await repo.ok('change', '--into', 'HEAD^', '-m', 'a: one\n\nDO NOT SUBMIT');
  await repo.ok('mail', 'HEAD^');
  await gerrit.approve(all[0]);
  repo.git('reset', '-q', '--hard', unmarked);
  expect((await repo.gcr('submit', 'HEAD')).stderr).toMatch(/DO NOT SUBMIT.*--ignore-marker/s);
  expect(await states()).toEqual(['NEW 2', 'NEW 1']);
});

test.each(['MERGE_IF_NECESSARY', 'CHERRY_PICK', 'REBASE_ALWAYS'])(
  'under %s, a rebased stack is uploaded and merged in order, with no word of the changes that went before',
  async (submitType) => {
    const { repo, project, states } = await mailedStack(['one', 'two'], { submitType });
    await gerrit.land(project, 'b: add', { b: 'b\n' });
    await repo.ok('sync');
    expect((await repo.ok('submit', '-n', 'HEAD^', 'HEAD')).stdout).toMatch(/submit: a: one.*submit: a: two/s);
    const { stdout, stderr } = await repo.ok('submit', 'HEAD^', 'HEAD');
    expect(stdout).toMatch(/Submitted: a: one.*Submitted: a: two/s);
    expect(stderr).not.toMatch(/along with|leave open/);
    expect((await states()).join()).not.toContain('NEW');
  },
);

test('a change that went along with the one before is not submitted again', async () => {
  const { repo, states } = await mailedStack();
  expect((await repo.ok('submit', 'HEAD', 'HEAD^')).stderr).toContain('is already merged');
  expect(await states()).toEqual(['MERGED 1', 'MERGED 1']);
});

test('an amend of a lower change that is not named is not uploaded', async () => {
  const { repo, states } = await mailedStack();
  await repo.amend({ 'a/one': 'more\n' }, '--into', 'HEAD^');
  expect((await repo.gcr('submit', 'HEAD')).stderr).toContain('amended after its last mail');
  expect(await states()).toEqual(['NEW 1', 'NEW 1']);
});

test("a change's number is answered with the command that knows its branch", async () => {
  const { repo, all } = await mailedStack(['one']);
  repo.git('switch', '-q', 'main');
  expect((await repo.gcr('submit', String(all[0]._number))).stderr).toMatch(/gcr\s+status\s+\d+/);
});

test("a fixup for a subject that has been reworded is not taken for another change's", async () => {
  const { repo, hashes, states } = await mailedStack(['one', 'one more']);
  await repo.ok('change', '--into', 'HEAD^', '-m', 'a: the first');
  repo.commit('fixup! a: one', { 'a/one': 'fixed\n' });
  expect((await repo.gcr('submit', hashes()[0])).stderr).toContain('a fix is waiting');
  expect(await states()).toEqual(['NEW 1', 'NEW 1']);
});

test('an amend that waits on another branch is named', async () => {
  const { repo } = await mailedStack(['one']);
  repo.git('switch', '-qc', 'later');
  await repo.amend({ 'a/one': 'fixed\n' });
  repo.git('switch', '-q', 'work');
  expect((await repo.ok('submit')).stderr).toContain('branch later has an unmailed amend');
});

test('so is one of a change that is merged along', async () => {
  const { repo } = await mailedStack();
  repo.git('switch', '-qc', 'lower', 'HEAD^');
  await repo.amend({ 'a/one': 'fixed\n' });
  repo.git('switch', '-q', 'work');
  expect((await repo.gcr('submit', 'HEAD')).stderr).toContain('branch lower has an unmailed amend');
});

test('an undo right after a submit says that the merge stands', async () => {
  const { repo } = await mailedStack(['one']);
  await repo.ok('submit');
  expect((await repo.ok('undo')).stdout).toContain('stays merged');
});
