// Which patch set is this commit a version of?
import { setTimeout as pause } from 'node:timers/promises';
import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';
import { lines } from '../support/world.ts';

async function mailed() {
  const story = await contributor();
  await story.repo.change('a: add the list', { 'a/list': lines() }, 'x');
  await story.repo.ok('mail');
  const secondClone = () => story.world.clone(gerrit.urlFor(story.project), 'second');
  const newest = async (at = 0) => (await story.changes())[at].current_revision;
  return { ...story, secondClone, newest, change: (await story.changes())[0] };
}

const patchSetCount = (change) => Object.keys(change.revisions).length;

test('a branch that never had the newer patch set stops, and sync takes it in', async () => {
  const { repo, newest } = await mailed();
  repo.git('branch', 'y');
  const second = await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  await repo.ok('mail');
  repo.git('switch', '-q', 'y');
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  const { status, stderr } = await repo.gcr('mail', 'HEAD');
  expect([status, await newest()]).toEqual([1, second]);
  expect(stderr).toMatch(/patch set 2[^\n]*this branch never had[\s\S]*gcr sync/);

  await repo.ok('sync');
  await repo.ok('mail', 'HEAD');
  expect([repo.read('a/list'), await newest(), await newest(1)]).toEqual([
    lines({ 1: 'amended' }),
    second,
    repo.hash(),
  ]);
});

test('a copy of a branch, or a new one under an old name, has no share in what the other mailed', async () => {
  const { repo, newest } = await mailed();
  const first = repo.hash();
  repo.git('branch', '-c', 'copy');
  const second = await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  await repo.ok('mail');
  repo.git('switch', '-q', 'copy');
  await repo.amend({ 'a/list': lines({ 20: 'on the copy' }) });
  expect((await repo.gcr('mail')).stderr).toContain('never had');

  repo.git('branch', '-D', 'x');
  repo.git('switch', '-qc', 'x', first);
  await repo.amend({ 'a/list': lines({ 10: 'again' }) });
  expect((await repo.gcr('mail')).stderr).toContain('never had');
  expect(await newest()).toBe(second);
});

test('a renamed branch keeps what it took in', async () => {
  const { repo, change, newest } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  await repo.ok('sync');
  repo.git('branch', '-m', 'renamed');
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  await repo.ok('mail');
  expect(await newest()).toBe(repo.hash());
});

test('after a rebase on the server, a mail of the same work only adds the reviewer', async () => {
  const { repo, change, changes, project } = await mailed();
  const reviewer = await gerrit.addUser('Rita Reviewer');
  await gerrit.land(project, 'b: unrelated', { b: 'b\n' });
  await gerrit.api('POST', `/changes/${change._number}/rebase`, {});
  await repo.ok('mail', '-r', reviewer.email);
  const [after] = await changes();
  expect([patchSetCount(after), after.reviewers.REVIEWER.map(({ email }) => email)]).toEqual([2, [reviewer.email]]);
});

test.each(['branch', 'download'])('what plain git pushed from this %s may be undone and replaced', async (where) => {
  const { repo, newest, change } = await mailed();
  if (where === 'download') await repo.ok('change', String(change._number));
  await repo.amend({ 'a/list': lines({ 1: 'regretted' }) });
  repo.git('push', '-q', 'origin', 'HEAD:refs/for/main');
  await repo.ok('undo');
  repo.git('reset', '-q', '--hard');
  await repo.amend({ 'a/list': lines({ 20: 'wanted' }) });
  await repo.ok('mail');
  expect([await newest(), repo.read('a/list')]).toEqual([repo.hash(), lines({ 20: 'wanted' })]);
});

test.each([
  ['below', ['a: add the top', 'a: add the list', 'c: add another']],
  ['above', ['a: add the list', 'a: add the top', 'c: add another']],
])('a change that another clone split off, %s the first, is taken in', async (where, subjects) => {
  const { repo, change, changes, secondClone } = await mailed();
  await repo.amend({ 'a/top': 'the top\n' });
  await repo.change('c: add another', { 'c/other': 'other\n' }, '--new');
  await repo.ok('mail', 'HEAD');

  const other = secondClone();
  const parts = [
    () => other.commit(repo.message('HEAD^'), { 'a/list': lines() }),
    () => other.change('a: add the top', { 'a/top': 'the top\n' }, '--new'),
  ];
  other.git('switch', '-qc', 'split', 'origin/main');
  for (const commit of where === 'below' ? parts.reverse() : parts) await commit();
  other.git('push', '-q', 'origin', 'HEAD:refs/for/main');

  expect((await repo.ok('sync')).stderr).toContain('joined the stack on the server: a: add the top');
  expect([repo.subjects(), repo.read('a/top')]).toEqual([subjects, 'the top\n']);
  await repo.ok('mail', 'HEAD');
  const open = await changes();
  expect([open.length, open[0]._number]).toEqual([3, change._number]);
});

test('a commit that came by a cherry-pick is based on the patch set with its edits', async () => {
  const { repo, change, project, newest } = await mailed();
  const first = repo.hash();
  await gerrit.land(project, 'b: unrelated', { b: 'b\n' });
  repo.git('fetch', '-q');
  repo.git('switch', '-qc', 'picked', 'origin/main');
  repo.git('cherry-pick', first);
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  expect((await repo.gcr('mail')).stderr).toContain('patch set 2');
  await repo.ok('sync');
  await repo.ok('mail');
  expect([await newest(), repo.read('a/list')]).toEqual([repo.hash(), lines({ 1: 'mine', 20: 'theirs' })]);
});

test('a Change-Id that was carried over to other work overwrites nothing', async () => {
  const { repo, changes, newest } = await mailed();
  const [first, id] = [repo.hash(), repo.changeId()];
  repo.git('switch', '-qc', 'other', 'origin/main');
  repo.commit(`b: do something else\n\nChange-Id: ${id}`, { 'b/else': 'else\n' });
  const { stderr } = await repo.gcr('mail');
  expect(stderr).toMatch(/may be other work[\s\S]*'gcr change --new-id -q'/);
  await repo.ok('change', '--new-id', '-q');
  await repo.ok('mail');
  expect([await newest(), (await changes()).length]).toEqual([first, 2]);
});

test('a mailed commit that is made anew opens no second change unasked', async () => {
  const { repo, change, changes } = await mailed();
  repo.git('reset', '-q', '--soft', 'HEAD^');
  await repo.change('a: add a list', { 'a/list': lines({ 1: 'remade' }) });
  expect((await repo.gcr('mail')).stderr).toContain(`gcr mail --as ${change._number}`);
  await repo.ok('mail', '--as', String(change._number));
  expect((await changes()).map(({ current_revision }) => current_revision)).toEqual([repo.hash()]);
});

test('nor does one on a branch that plain git started from the mailed one', async () => {
  const { repo, change } = await mailed();
  await repo.amend({ 'a/other': 'more\n' });
  repo.git('switch', '-qc', 'again');
  repo.git('reset', '-q', '--soft', 'HEAD^');
  repo.git('commit', '-qm', 'a: begin a list');
  expect((await repo.gcr('mail')).stderr).toContain(`gcr mail --as ${change._number}`);
});

test('a new Change-Id that the user asked for needs no second word', async () => {
  const { repo, changes } = await mailed();
  await repo.ok('change', '--new-id', '-q');
  await repo.ok('mail');
  expect(await changes()).toHaveLength(2);
});

test('a clone that has only the records of gcr 0.1 knows what it took in, and what it did not', async () => {
  const { repo, change, newest } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  await repo.ok('sync');
  for (const ref of repo.git('for-each-ref', '--format=%(refname)', 'refs/gcr/base-1').split('\n'))
    repo.git('update-ref', '-d', ref);
  repo.git('config', '--unset', 'branch.x.gcrline');
  repo.git('update-ref', `refs/gcr/mailed/main/${change.change_id}`, await newest());
  await repo.amend({ 'a/list': lines({ 1: 'mine', 20: 'mine too' }) });
  expect((await repo.gcr('mail', '-n')).status).toBe(0);

  await gerrit.editFiles(change, { 'a/list': lines({ 10: 'more', 20: 'theirs' }) });
  expect((await repo.gcr('mail')).stderr).toMatch(/uploaded patch set 3 of/);
});

test('a commit that is made anew can take in a newer patch set', async () => {
  const { repo, change, changes } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  repo.git('reset', '-q', '--soft', 'HEAD^');
  await repo.change('a: add the list', { 'a/list': lines({ 1: 'remade' }) });
  expect((await repo.gcr('mail', '--as', String(change._number))).stderr).toContain("Run 'gcr sync'");
  await repo.ok('sync');
  await repo.ok('mail');
  expect([(await changes()).length, repo.read('a/list')]).toEqual([1, lines({ 1: 'remade', 20: 'theirs' })]);
});

test('a commit that gcr 0.1 mailed is known when it is made anew, until a new Change-Id is asked for', async () => {
  const { repo, change, changes } = await mailed();
  const first = repo.hash();
  repo.git('update-ref', '-d', repo.git('for-each-ref', '--format=%(refname)', 'refs/gcr/base-1'));
  repo.git('update-ref', `refs/gcr/mailed/main/${change.change_id}`, first);
  repo.git('reset', '-q', '--soft', 'HEAD^');
  await repo.change('a: add a list', { 'a/list': lines({ 1: 'remade' }) });
  expect((await repo.gcr('mail')).stderr).toContain(`gcr mail --as ${change._number}`);
  repo.git('reset', '-q', '--hard', first);
  await repo.ok('change', '--new-id', '-q');
  await repo.ok('mail');
  expect(await changes()).toHaveLength(2);
});

test('a stack that another clone reordered is reordered here', async () => {
  const { repo, secondClone } = await mailed();
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const other = secondClone();
  other.git('fetch', '-q', repo.path, 'x');
  other.git('cherry-pick', 'FETCH_HEAD', 'FETCH_HEAD^');
  other.git('push', '-q', 'origin', 'HEAD:refs/for/main');

  await repo.amend({ 'b/more': 'amended\n' }, '--into', 'HEAD');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toMatch(/now built on:\s+\d+ b: add more/);
  await repo.ok('sync');
  await repo.ok('mail', 'HEAD');
  expect([repo.subjects(), repo.read('b/more')]).toEqual([['b: add more', 'a: add the list'], 'amended\n']);
});

test('before --overwrite every change at stake is named, and afterwards the way back', async () => {
  const { repo, changes } = await mailed();
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [lower, upper] = await changes();
  for (const change of [lower, upper]) await gerrit.editFiles(change, { [`c/${change._number}`]: 'theirs\n' });
  expect((await repo.gcr('mail', 'HEAD')).stderr).toContain(`${upper._number} by Administrator: b: add more`);
  const { stderr } = await repo.ok('mail', 'HEAD', '--overwrite');
  for (const { _number } of [lower, upper]) expect(stderr).toContain(`gcr change ${_number}/2`);
});

test('a patch set that arrives while a question waits is not overwritten', async ({ skip }) => {
  skip(!hasTerminal);
  const { repo, change, changes } = await mailed();
  repo.git('reset', '-q', '--soft', 'HEAD^');
  await repo.change('a: add the list', { 'a/list': lines({ 1: 'remade' }) });
  const editMeanwhile = async () => {
    await Promise.all([gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) }), pause(2000)]);
    return KEY.enter;
  };
  const { status, screen } = await onTerminal(repo, ['mail'], ['Which do you mean?', editMeanwhile]);
  expect([status, patchSetCount((await changes())[0])]).toEqual([1, 2]);
  expect(screen).toMatch(/just\s+now/);
});

test("a commit on top of someone else's change is not offered to be folded into it", async () => {
  const { repo, project } = await contributor();
  const theirs = await gerrit.api('POST', '/changes/', { project, branch: 'main', subject: 'a: theirs' });
  await gerrit.editFiles(theirs, { 'a/theirs': 'theirs\n' });
  await repo.ok('change', String(theirs._number));
  await repo.change('b: add mine', { 'b/mine': 'mine\n' }, '--new');
  expect((await repo.gcr('mail')).stderr).toContain('several changes are pending');
});

test('a commit that is made anew can overwrite a newer patch set, as the refusal advises', async () => {
  const { repo, change, newest } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  repo.git('reset', '-q', '--soft', 'HEAD^');
  await repo.change('a: add the list', { 'a/list': lines({ 1: 'remade' }) });
  const [, advised] = /'gcr (mail[^']*)'/.exec((await repo.gcr('mail', '--as', String(change._number))).stderr);
  await repo.ok(...advised.split(/\s+/));
  expect(await newest()).toBe(repo.hash());
});

test('--as answers for one of two commits that were made anew, and the other opens no second change', async () => {
  const { repo, changes } = await mailed();
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [lower, upper] = (await changes()).map(({ _number }) => String(_number));
  repo.git('reset', '-q', 'origin/main');
  repo.commit('a: add the list', { 'a/list': lines({ 1: 'remade' }) });
  repo.commit('b: add more', { 'b/more': 'more\n' });
  expect((await repo.gcr('mail', 'HEAD', '--as', upper)).stderr).toContain(`--as ${lower}`);
  await repo.ok('mail', 'HEAD', '--as', lower);
  expect((await changes()).map(({ current_revision }) => current_revision)).toEqual([repo.hash('HEAD^'), repo.hash()]);
});

test('a squash onto a new branch, under another subject, opens no second change unasked', async () => {
  const { repo, change } = await mailed();
  repo.git('switch', '-qc', 'squashed', '--track', 'origin/main');
  repo.git('merge', '-q', '--squash', 'x');
  repo.commit('a: begin anew');
  expect((await repo.gcr('mail')).stderr).toContain(`gcr mail --as ${change._number}`);
});
