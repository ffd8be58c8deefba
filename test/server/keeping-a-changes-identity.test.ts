import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';

async function mailed() {
  const story = await contributor();
  await story.repo.change('a: add a file', { 'a/f': '1\n' }, 'work');
  await story.repo.ok('mail');
  return story;
}

test('missing ids are added without touching the work tree, and mailing twice makes no second change', async () => {
  const { repo, changes } = await contributor();
  repo.commit('a: one', { 'a/one': '' });
  await repo.change('a: two', { 'a/two': '' }, '--new');
  repo.commit('a: three', { 'a/three': '' });
  const kept = repo.changeId('HEAD~1');
  repo.write({ 'a/one': 'unsaved' });
  await repo.ok('mail', 'HEAD');
  await repo.ok('mail', 'HEAD');
  expect((await changes()).map(({ change_id }) => change_id)).toEqual([repo.changeId('HEAD~2'), kept, repo.changeId()]);
  expect(repo.status()).toBe(' M a/one');
});

test('a second commit after review is pointed out, and can be folded', async () => {
  const { repo, changes } = await mailed();
  repo.stage({ 'a/f': '2\n' });
  repo.git('commit', '-m', 'address comments');
  const stopped = await repo.gcr('mail');
  expect(stopped.status).toBe(1);
  expect(stopped.stderr).toMatch(/new change .* address comments\n.*update .* a: add a file[\s\S]*--fold/);
  await repo.ok('mail', '--fold');
  expect(await changes()).toMatchObject([
    { subject: 'a: add a file', current_revision: repo.hash(), current_revision_number: 2 },
  ]);
  expect(repo.git('show', 'HEAD:a/f')).toBe('2');
});

test('two commits with one id, and one commit with two, are refused by name', async () => {
  const { repo, changes } = await mailed();
  const [id, first] = [repo.changeId(), repo.hash().slice(0, 7)];
  const twin = repo.commit(`a: twin\n\nChange-Id: ${id}`, { 'a/g': '' }).slice(0, 7);
  expect((await repo.gcr('mail', 'HEAD')).stderr).toMatch(
    new RegExp(`${twin}[\\s\\S]*${first} keeps the id.*--into ${twin} --new-id`),
  );

  repo.git('reset', '--soft', 'origin/main');
  repo.commit(`a: squashed\n\nChange-Id: ${id}\n\na: twin\n\nChange-Id: I${'b'.repeat(40)}`);
  expect((await repo.gcr('mail')).stderr).toContain(`keep only ${id}`);
  await repo.ok('change', '-q');
  await repo.ok('mail');
  expect(await changes()).toMatchObject([{ change_id: id, current_revision_number: 2 }]);
});

test('an older patch set becomes the newest again, and undo says that a push stands', async () => {
  const { repo, changes } = await mailed();
  const tree = repo.hash('HEAD^{tree}');
  await repo.amend({ 'a/f': '2\n' });
  await repo.ok('mail');
  expect((await repo.ok('undo')).stdout).toContain('a push cannot be undone');
  await repo.ok('undo');
  repo.git('reset', '-q', '--hard');
  expect((await repo.ok('mail')).stdout).toMatch(/^Updated/);
  expect(await changes()).toMatchObject([{ current_revision: repo.hash(), current_revision_number: 3 }]);
  expect(repo.hash('HEAD^{tree}')).toBe(tree);
});

test('a closed change is reported before pushing, with the ways on', async () => {
  const { repo, changes } = await mailed();
  await repo.ok('abandon', '-m', 'Not now.');
  await repo.amend({ 'a/f': '2\n' });
  expect((await repo.gcr('mail')).stderr).toMatch(/is abandoned[\s\S]*gcr restore[\s\S]*--new-id/);
  await repo.ok('restore');
  await repo.ok('mail');
  await gerrit.merge((await changes())[0]);
  await repo.amend({ 'a/f': '3\n' });
  expect((await repo.gcr('mail')).stderr).toMatch(/is merged[\s\S]*gcr sync[\s\S]*--new-id/);
});

test("someone else's commit in the stack, rebased, is not uploaded unasked", async () => {
  const { repo, project, changes } = await contributor();
  const theirs = await gerrit.api('POST', '/changes/', { project, branch: 'main', subject: 'b: their work' });
  await gerrit.editFiles(theirs, { 'b/f': '1\n' });
  await repo.ok('change', `${gerrit.url}/c/${project}/+/${theirs._number}`);
  repo.git('checkout', '-q', '-b', 'work');
  await repo.change('a: build on it', { 'a/f': '' }, '--new');
  await repo.ok('mail', 'HEAD');

  await gerrit.land(project, 'c: add', { c: 'c' });
  await repo.ok('sync');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toMatch(/someone else's change\n.*by Administrator/);
  expect((await changes())[0].current_revision_number).toBe(2);
  await repo.ok('mail', 'HEAD', '--allow-others');
  expect((await changes())[0].current_revision_number).toBe(3);
});
