import { expect } from 'vitest';
import { faults } from '../support/proxy.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';

async function approvedStack(options = {}) {
  const story = await contributor(options);
  const { repo, project } = story;
  await gerrit.grant(project, 'refs/heads/*', 'submit', 'global:Registered-Users');
  await repo.change('a: one', { 'a/one': '' }, 'work');
  await repo.change('a: two', { 'a/two': '' }, '--new');
  await repo.ok('mail', 'HEAD');
  for (const change of await story.changes()) await gerrit.approve(change);
  return { ...story, statuses: async () => (await story.changes()).map(({ status }) => status) };
}

test('submit shows what Gerrit would merge along with the change', async () => {
  const { repo, statuses } = await approvedStack();
  expect((await repo.gcr('submit')).stderr).toContain('several changes are pending');
  expect((await repo.ok('submit', '-n', 'HEAD')).stderr).toMatch(/along with change \d+:\n {2}\d+ a: one/);
  expect(await statuses()).toEqual(['NEW', 'NEW']);
  await repo.ok('submit', 'HEAD');
  expect(await statuses()).toEqual(['MERGED', 'MERGED']);
});

test('submit -i takes the list from the editor, and sync drops what was cherry-picked', async () => {
  const { repo, statuses } = await approvedStack({ submitType: 'CHERRY_PICK' });
  expect((await repo.ok('submit', '-n', 'HEAD')).stderr).toContain('would leave open');
  await repo.ok('submit', '-i', { env: { GIT_EDITOR: 'sed -i.old /two/d' } });
  expect(await statuses()).toEqual(['MERGED', 'NEW']);
  await repo.ok('sync');
  await repo.ok('submit');
  expect([await statuses(), repo.subjects()]).toEqual([['MERGED', 'MERGED'], []]);
});

test('submit pins the revision against a patch set that arrives at the last moment', async () => {
  const { repo, proxy, changes, statuses } = await approvedStack({ via: 'proxy' });
  const [change] = await changes();
  const sneakIn = async (_request, _response, forward) => {
    await gerrit.editFiles(change, { 'a/one': 'unseen\n' });
    await gerrit.approve(change);
    forward();
  };
  proxy.inject(sneakIn, /^POST .*\/submit/);
  expect((await repo.gcr('submit', 'HEAD~1')).stderr).toContain('is not current revision');
  expect(await statuses()).toEqual(['NEW', 'NEW']);
});

test('a submit whose reply was lost is recognised as done', async () => {
  const { repo, proxy } = await approvedStack({ via: 'proxy' });
  proxy.inject(faults.loseReply, /^POST .*\/submit/);
  expect((await repo.ok('submit', 'HEAD~1')).stdout).toMatch(/^Submitted: a: one/);
});

test('prune deletes finished branches with their tags, keeps unmailed work, and can be undone', async () => {
  const { repo, changes } = await contributor({ submitType: 'CHERRY_PICK' });
  const names = ['merged', 'synced', 'abandoned', 'amended', 'extended', 'open'];
  for (const name of names) {
    await repo.change(`${name}: add`, { [`${name}/f`]: '1' }, name);
    await repo.ok('mail');
  }
  const [merged, synced, abandoned, amended, extended] = await changes();
  for (const change of [merged, synced, amended, extended]) await gerrit.merge(change);
  await repo.ok('abandon', String(abandoned._number));
  await repo.ok('change', 'synced');
  await repo.ok('sync');
  await repo.ok('change', 'amended');
  await repo.amend({ 'amended/f': '2' });
  await repo.ok('change', 'extended');
  repo.commit('extended: more', { 'extended/g': '' });
  await repo.ok('change', 'fresh');

  const before = repo.state();
  expect((await repo.ok('prune', '-n')).stdout).toMatch(/^abandoned: .*\nmerged: .*\nsynced: .*\n$/);
  expect(repo.state()).toEqual(before);
  expect((await repo.ok('prune')).stderr).toMatch(/Keeping amended: .*never mailed/);
  expect(repo.git('for-each-ref', '--format=%(refname:short)', 'refs/heads', 'refs/tags').split('\n').join(' ')).toBe(
    'amended extended fresh main open amended.mailed extended.mailed open.mailed',
  );
  await repo.ok('undo');
  expect([repo.state(), repo.git('config', 'branch.merged.merge')]).toEqual([before, 'refs/heads/main']);
});

test("submit does not upload a commit that lacks a reviewer's approved edit", async () => {
  const { repo, changes, statuses } = await approvedStack();
  const [, upper] = await changes();
  await gerrit.editFiles(upper, { 'a/two': 'theirs\n' });
  await gerrit.approve(upper);
  await repo.ok('sync');
  repo.git('reset', '-q', '--hard', 'work.mailed');
  expect((await repo.gcr('submit', 'HEAD')).stderr).toMatch(/takes back edits that Administrator made.*a\/two/s);
  expect([await statuses(), Object.keys((await changes())[1].revisions).length]).toEqual([['NEW', 'NEW'], 2]);
});

test('submit stops for a fix that waits above the change', async () => {
  const { repo, statuses } = await approvedStack();
  repo.stage({ 'a/one': 'fixed\n' });
  repo.git('commit', '-q', '--fixup', 'HEAD^');
  for (const change of ['HEAD~2', 'HEAD~1'])
    expect((await repo.gcr('submit', change)).stderr).toContain("'gcr mail --fold'");
  expect(await statuses()).toEqual(['NEW', 'NEW']);
});
