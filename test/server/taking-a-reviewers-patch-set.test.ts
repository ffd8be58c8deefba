import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { contributor, gerrit, mailedList, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

const MESSAGE = 'a: add the list\n\nFirst paragraph.\n\nSecond paragraph.\n\nThird paragraph.';

const mailed = (via = 'http') => mailedList({ message: MESSAGE, via });

const reword = (change, from, to) =>
  gerrit.api('PUT', `/changes/${change._number}/message`, {
    message: `${MESSAGE.replace(from, to)}\n\nChange-Id: ${change.change_id}\n`,
  });

test.each(['http', 'ssh'])('mail stops and names the edit, and sync merges code and message, over %s', async (via) => {
  const { repo, change, changes, project } = await mailed(via);
  await gerrit.land(project, 'b: unrelated', { b: 'b\n' });
  await gerrit.api('POST', `/changes/${change._number}/rebase`, {});
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await reword(change, 'Third', 'Their');
  await repo.change(MESSAGE.replace('First', 'My'), { 'a/list': lines({ 1: 'mine' }) });
  // Looking at their patch set is not taking it.
  await repo.ok('diff', '1', '4');
  const { status, stderr } = await repo.gcr('mail');
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /Administrator uploaded[^\n]*\n.*It changes:\n +the commit message\n +a\/list\n.*gcr sync[\s\S]*--overwrite/,
  );

  await repo.ok('sync');
  expect(repo.read('a/list')).toBe(lines({ 1: 'mine', 20: 'theirs' }));
  expect(repo.message()).toBe(
    `${MESSAGE.replace('First', 'My').replace('Third', 'Their')}\n\nChange-Id: ${change.change_id}`,
  );
  await repo.ok('mail');
  expect((await changes())[0].current_revision).toBe(repo.hash());
});

test('with no local amendment, sync simply takes their patch set', async () => {
  const { repo, change, changes } = await mailed();
  await gerrit.editFiles(change, { 'a/list': 'theirs\n' });
  expect((await repo.ok('pending', '-s')).stdout).toContain('Next: gcr sync');
  expect((await repo.gcr('mail')).status).toBe(1);
  await repo.ok('sync');
  expect(repo.hash()).toBe((await changes())[0].current_revision);
});

test('the guard still holds after an aborted or undone sync, and for submit', async () => {
  const { repo, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 1: 'theirs' }) });
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  const isGuarded = async (command) => expect((await repo.gcr(command)).stderr).toContain('this clone never had');
  expect((await repo.gcr('sync')).stderr).toContain('a/list');
  await repo.ok('sync', '--abort');
  await isGuarded('mail');

  await repo.gcr('sync');
  repo.write({ 'a/list': lines({ 1: 'both' }) });
  await repo.ok('sync', '--continue');
  expect([repo.subjects(), repo.changeId()]).toEqual([['a: add the list'], change.change_id]);
  await repo.ok('undo');
  await gerrit.approve(change);
  await isGuarded('mail');
  await isGuarded('submit');
});

test('clashing message edits are both kept until the user decides', async () => {
  const { repo, world, change } = await mailed();
  await reword(change, 'First', 'Their');
  await repo.change(MESSAGE.replace('First', 'My'), { 'a/list': lines() });
  expect((await repo.gcr('sync')).stderr).toContain('gcr reword');
  expect(repo.message()).toMatch(/My paragraph[\s\S]*Their paragraph/);
  expect((await repo.gcr('mail')).stderr).toContain('conflict markers');
  useEditor(world, `${MESSAGE}\n`);
  await repo.ok('reword');
  await repo.ok('mail');
});

test('--overwrite discards it on purpose, and a rebase on the server does not stop a mail', async () => {
  const { repo, change, changes, project } = await mailed();
  await gerrit.editFiles(change, { 'a/list': 'theirs\n' });
  await repo.ok('mail', '--overwrite');
  await gerrit.land(project, 'b: unrelated', { b: 'b\n' });
  await gerrit.api('POST', `/changes/${change._number}/rebase`, {});
  await repo.amend({ 'a/list': 'mine\n' });
  await repo.ok('mail');
  expect((await changes())[0]).toMatchObject({ current_revision: repo.hash(), current_revision_number: 5 });
});

test("a patch set from the user's other machine is guarded too", async () => {
  const { repo, world, change, project } = await mailed();
  const laptop = world.clone(gerrit.urlFor(project), 'laptop');
  await laptop.ok('change', String(change._number));
  await laptop.amend({ 'a/more': 'from the laptop\n' });
  await laptop.ok('mail');
  await repo.amend({ 'a/list': 'from the desk\n' });
  expect((await repo.gcr('mail')).stderr).toMatch(/Ann Author uploaded patch set 2[\s\S]*a\/more/);
});

test('the guard still holds after git rebase --abort and an amend with git', async () => {
  const { repo, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 1: 'theirs' }) });
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  await repo.gcr('sync');
  repo.git('rebase', '--abort');
  repo.stage({ 'a/list': lines({ 1: 'mine again' }) });
  repo.git('commit', '--amend', '--no-edit', '--no-verify');
  expect((await repo.gcr('mail')).stderr).toContain('this clone never had');
});

test('the guard still holds after undoing a sync that simply took their patch set', async () => {
  const { repo, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.ok('sync');
  await repo.ok('undo');
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  expect((await repo.gcr('mail')).stderr).toContain('this clone never had');
});

test('edits made after a plain git push outlive the merge', async () => {
  const { repo, changes } = await contributor({ via: 'http' });
  await repo.change(MESSAGE, { 'a/list': lines() }, 'work');
  const branch = repo.git('config', 'branch.work.merge').replace('heads', 'for');
  await repo.run('git', ['push', 'origin', `HEAD:${branch}`]);
  const [change] = await changes();
  await gerrit.approve(change);
  await gerrit.api('POST', `/changes/${change._number}/submit`, {});
  await repo.amend({ 'a/list': lines({ 5: 'afterthought' }) });
  await repo.ok('sync');
  expect(repo.read('a/list')).toBe(lines({ 5: 'afterthought' }));
});

test('an edit to a lower change of a stack is guarded and taken into that commit', async () => {
  const { repo, change, changes } = await mailed();
  await repo.change('a: add more', { 'a/more': '1\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.amend({ 'a/more': '2\n' }, '--into', 'HEAD');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toContain('this clone never had');
  await repo.ok('sync');
  expect(repo.git('show', 'HEAD~1:a/list')).toContain('theirs');
  await repo.ok('mail', 'HEAD');
  expect((await changes()).map(({ current_revision }) => current_revision)).toEqual([repo.hash('HEAD~1'), repo.hash()]);
});

test.each([false, true])(
  'a rebase through a conflict is taken in without what the upstream has since undone (resolved here too: %s)',
  async (resolvedHere) => {
    const { repo, project, world, changes } = await contributor({ files: { 'a/list': lines(), b: 'b\n' } });
    await repo.change('a: fix the list', { 'a/list': lines({ 1: 'mine' }) }, 'work');
    await repo.ok('mail');
    await gerrit.land(project, 'a: clash', { 'a/list': lines({ 1: 'upstream' }), b: 'for a while\n' });
    const other = world.clone(gerrit.urlFor(project), 'other');
    other.commit(repo.message(), { 'a/list': lines({ 1: 'both' }) });
    other.git('push', '-q', 'origin', 'HEAD:refs/for/main');
    await gerrit.land(project, 'b: go back', { b: 'b\n' });
    if (resolvedHere) {
      repo.git('fetch', '-q');
      repo.git('reset', '-q', '--hard', 'origin/main');
      repo.commit(other.message(), { 'a/list': lines({ 1: 'both' }) });
    }
    await repo.amend({ 'a/more': 'more\n' });
    await repo.ok('sync');
    expect([repo.read('a/list'), repo.read('a/more'), repo.read('b')]).toEqual([lines({ 1: 'both' }), 'more\n', 'b\n']);
    await repo.ok('mail');
    expect((await changes())[0].current_revision).toBe(repo.hash());
  },
);

test.each(['gcr', 'git'])(
  'the guard still holds when a sync is killed at its very end, and %s gives it up',
  async (tool) => {
    const { repo, change } = await mailed();
    await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
    await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
    await repo.killedAtHook('post-rewrite', 'sync');
    await (tool === 'gcr' ? repo.ok('sync', '--abort') : repo.git('rebase', '--abort'));
    expect((await repo.gcr('mail')).stderr).toContain('never had');
  },
);

async function stoppedAtTheirEdit() {
  const story = await mailed();
  await gerrit.editFiles(story.change, { 'a/list': lines({ 3: 'theirs', 15: 'theirs too' }) });
  await story.repo.amend({ 'a/list': lines({ 3: 'mine' }) });
  expect((await story.repo.gcr('sync')).status).toBe(1);
  return story;
}

test.each([
  ['git rebase --skip', ['rebase', '--skip'], ['status']],
  ['git checkout work', ['checkout', 'work', '--', '.'], ['sync', '--continue']],
  ['git checkout --ours', ['checkout', '--ours', 'a/list'], ['sync', '--continue']],
])('%s at a conflict drops their other edits too, so the guard stays up', async (_, byHand, next) => {
  const { repo, changes } = await stoppedAtTheirEdit();
  repo.git(...byHand);
  repo.git('add', '-u');
  await repo.ok(...next);
  expect((await repo.gcr('mail')).stderr).toMatch(/uploaded patch set 2/);
  await repo.gcr('sync');
  repo.write({ 'a/list': repo.read('a/list').replace(/^<<<<<<<[\s\S]*^>>>>>>>.*$/m, 'mine') });
  await repo.ok('sync', '--continue');
  await repo.ok('mail');
  expect(repo.git('show', `${(await changes())[0].current_revision}:a/list`)).toMatch(/mine[\s\S]*theirs too/);
});

test('sync says which edits were left out, and their other edit may be reworked without a word', async () => {
  const { repo } = await stoppedAtTheirEdit();
  repo.write({ 'a/list': lines({ 3: 'mine' }) });
  repo.git('add', '-u');
  expect((await repo.ok('sync', '--continue')).stderr).toMatch(/did not\s+conflict, in:\s+a\/list.*--overwrite/s);
  await repo.gcr('sync');
  repo.write({ 'a/list': lines({ 3: 'mine', 15: 'theirs, improved' }) });
  expect((await repo.ok('sync', '--continue')).stderr).not.toContain('warning');
  await repo.ok('mail');
});

test('a corrected author is an edit like any other', async () => {
  const { repo, change } = await mailed();
  const edit = `/changes/${change._number}/edit`;
  await gerrit.api('PUT', `${edit}:identity`, {
    name: 'Right Name',
    email: repo.git('config', 'user.email'),
    type: 'AUTHOR',
  });
  await gerrit.api('POST', `${edit}:publish`, {});
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  expect((await repo.gcr('mail')).stderr).toMatch(/It changes:\s+the author/);
  await repo.ok('sync');
  expect([repo.git('log', '-1', '--format=%an'), repo.read('a/list')]).toEqual(['Right Name', lines({ 1: 'mine' })]);
  await repo.ok('mail');
});

test('taking their patch set keeps an author that was corrected here', async () => {
  const { repo, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  repo.git('commit', '-q', '--amend', '--no-edit', `--author=Right Name <${repo.git('config', 'user.email')}>`);
  await repo.ok('sync');
  expect([repo.git('log', '-1', '--format=%an'), repo.read('a/list')]).toEqual(['Right Name', lines({ 20: 'theirs' })]);
});

test('a patch set that arrives while a pre-push hook runs is named', async () => {
  const { repo, world } = await mailed();
  const theirs = await repo.amend({ 'a/list': lines({ 20: 'theirs' }) });
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  const hook = world.script('pre-push', `git push -q --no-verify origin ${theirs}:refs/for/main`);
  copyFileSync(hook, join(repo.path, '.git/hooks/pre-push'));
  expect((await repo.ok('mail')).stderr).toMatch(/patch set 2 of change \d+ during\s+this\s+mail.*\/1\.\.2/s);
});

test("work on a colleague's change finds its way back onto their patch set after a sync", async () => {
  const { repo, project, changes } = await contributor();
  const theirs = await gerrit.api('POST', '/changes/', { project, branch: 'main', subject: 'c: add a file' });
  await gerrit.editFiles(theirs, { c: 'one\n' });
  await repo.ok('change', String(theirs._number));
  repo.git('switch', '-qc', 'mine');
  await repo.change('a: build on it', { a: 'a\n' }, '--new');
  await gerrit.editFiles(theirs, { c: 'two\n' });
  await gerrit.land(project, 'b: unrelated', { b: 'b\n' });
  await repo.ok('sync');
  const [, advised] = /'git (rebase[^']*)'/.exec((await repo.gcr('mail', 'HEAD')).stderr);
  repo.git(...advised.split(/\s+/));
  await repo.ok('mail', 'HEAD');
  const { revisions } = (await changes()).find(({ _number }) => _number === theirs._number);
  expect([repo.read('c'), Object.keys(revisions).length]).toEqual(['two\n', 3]);
});

test("that way back is not named where it would drop work of mine below the colleague's", async () => {
  const { repo, project, changes } = await contributor();
  const theirs = await gerrit.api('POST', '/changes/', { project, branch: 'main', subject: 'c: add a file' });
  await gerrit.editFiles(theirs, { c: 'one\n' });
  const [{ current_revision, revisions }] = await changes();
  await repo.change('a: prepare', { a: 'a\n' }, 'work');
  repo.git('fetch', '-q', 'origin', revisions[current_revision].ref);
  repo.git('cherry-pick', 'FETCH_HEAD');
  const { stderr } = await repo.gcr('mail', 'HEAD');
  expect(stderr).toContain("someone else's change");
  expect(stderr).not.toContain('git rebase');
  await repo.ok('mail', /'gcr mail (\w+)'/.exec(stderr)[1]);
});
