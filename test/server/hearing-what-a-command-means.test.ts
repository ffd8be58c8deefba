// The command does as it was told, and says what goes with that.
import { expect } from 'vitest';
import { gerrit, mailedList, mailedPair, test } from '../support/server-story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';
import { GCR, lines } from '../support/world.ts';

test('sync names the edits that a stale push from elsewhere has taken back', async () => {
  const { repo, change } = await mailedList();
  await repo.amend({ 'a/list': lines({ 3: 'mine' }) });
  await repo.ok('mail');
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  const { stderr } = await repo.ok('sync');
  expect(stderr).toMatch(/patch set 3 .* takes back edits that Ann Author made in patch set 2, to:\s+a\/list/);
  await repo.ok('change', `${change._number}/2`);
  expect(repo.read('a/list')).toContain('mine');
});

test.each([
  ['leaves', { 3: 'mine', 20: 'theirs' }],
  ['reworks', { 3: 'mine, improved' }],
])('a patch set that %s my last edit is taken in without a warning', async (_, theirs) => {
  const { repo, change } = await mailedList();
  await repo.amend({ 'a/list': lines({ 3: 'mine' }) });
  await repo.ok('mail');
  await gerrit.editFiles(change, { 'a/list': lines(theirs) });
  expect((await repo.ok('sync')).stderr).not.toContain('warning');
});

test('sync --drop says when an unmailed amend goes too', async () => {
  const { repo, change } = await mailedList();
  const drop = async () => (await repo.ok('sync', '--drop', String(change._number))).stderr;
  expect(await drop()).not.toContain('warning');
  await repo.ok('undo');
  await repo.amend({ 'a/more': 'more\n' });
  expect(await drop()).toContain(`an amend that change ${change._number} never had`);
});

test('sync says that the server has taken a change off its parent, until that is followed', async () => {
  const { repo, change, upper } = await mailedPair();
  await gerrit.api('POST', `/changes/${upper._number}/rebase`, { base: '' });
  expect((await repo.ok('sync')).stderr).toContain(`'gcr sync --drop ${change._number}' follows that`);
  expect((await repo.ok('sync', '--drop', String(change._number))).stderr).not.toContain('warning');
});

test('sync --branch names the change that stays open', async () => {
  const { repo, project, change } = await mailedList();
  await gerrit.api('PUT', `/projects/${project}/branches/stable`, { revision: 'main' });
  expect((await repo.ok('sync', '--branch', 'stable')).stderr).toContain(`${change._number} stays open for main`);
});

test("mail says that it takes back the server's rebase onto newer code", async () => {
  const { repo, project, change } = await mailedList();
  await gerrit.land(project, 'c: unrelated', { c: 'c\n' });
  await gerrit.api('POST', `/changes/${change._number}/rebase`, {});
  await repo.amend({ 'a/more': 'more\n' });
  const { stderr } = await repo.ok('mail');
  expect(stderr).toContain("takes back the server's rebase");
  expect(stderr).not.toContain('warning');
});

test('leaving a detached HEAD is a warning only where it holds unmailed work', async () => {
  const { repo, change } = await mailedList();
  await gerrit.editFiles(change, { 'a/notes': 'theirs\n' });
  const leave = async () => (await repo.ok('change', 'work')).stderr;
  repo.git('switch', '-q', '--detach', 'origin/main');
  expect(await leave()).toBe('On branch work.\n');
  await repo.ok('change', String(change._number));
  expect(await leave()).toMatch(/^Left the detached commit/);
  await repo.ok('change', String(change._number));
  await repo.amend({ 'a/more': 'more\n' });
  expect(await leave()).toMatch(/^warning: .*was not mailed/);
});

async function withFixOfLowerChange(more = {}) {
  const story = await mailedPair();
  story.repo.commit('address the review', { 'a/list': lines({ 3: 'mended' }), ...more });
  return story.repo;
}

test.each([{}, { b: 'mended\n' }])('mail names the lower change that a stray commit edits, beside %j', async (more) => {
  const repo = await withFixOfLowerChange(more);
  expect((await repo.gcr('mail')).stderr).toMatch(/a lower change:\s+\w+ a: add the list.*gcr change --absorb/s);
  expect((await repo.ok('mail', '--fold')).stderr).toMatch(/^warning: .*were written by/);
});

test('on a terminal it offers to fold it there', async ({ skip }) => {
  if (!hasTerminal) skip();
  const repo = await withFixOfLowerChange();
  await onTerminal(repo, ['mail'], ['fold them into', KEY.down + KEY.down + KEY.enter]);
  expect(repo.git('show', 'work.mailed^:a/list')).toContain('mended');
  expect(repo.subjects()).toHaveLength(2);
});

test('the way out of conflict markers is not to delete the file', async () => {
  const { repo } = await mailedList();
  await repo.amend({ 'a/list': '<<<<<<< HEAD\na\n=======\nb\n>>>>>>> other\n' });
  const { stderr } = await repo.gcr('mail');
  expect([stderr.includes('between the markers'), stderr.includes('git rm')]).toEqual([true, false]);
});

test('a stack that was swapped on the server is followed without a warning', async () => {
  const { repo, change, upper } = await mailedPair();
  await gerrit.api('POST', `/changes/${upper._number}/rebase`, { base: '' });
  await gerrit.api('POST', `/changes/${change._number}/rebase`, { base: String(upper._number) });
  expect((await repo.ok('sync')).stderr).not.toContain('warning');
  expect(repo.changeId()).toBe(change.change_id);
});

test('a fold keeps a DO NOT SUBMIT, and shows the text that it leaves out', async () => {
  const { repo } = await mailedList();
  repo.commit('debug prints, DO NOT SUBMIT\n\nFixes #123', { 'a/debug': 'print\n' });
  expect((await repo.ok('mail', '--fold')).stderr).toMatch(/is left out.*\n\s+Fixes #123/);
  expect(repo.message()).toMatch(/^a: add the list\n\nDO NOT SUBMIT\n\nChange-Id: /);
});

test('an amend! commit is folded and mailed', async () => {
  const { repo, changes } = await mailedList();
  repo.commit(`amend! a: add the list\n\n${repo.message().replace('add the', 'add a')}`, { 'a/more': 'more\n' });
  await repo.ok('mail', '--fold');
  expect(await changes()).toMatchObject([{ subject: 'a: add a list', current_revision: repo.hash() }]);
});

test('abandon and a message do not go to the change below unmailed work, unless it is named', async () => {
  const { repo, change, changes } = await mailedList();
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  expect((await repo.gcr('reply', '--send', '-m', 'Hello.')).stderr).toContain('has not been mailed');
  expect((await repo.gcr('abandon')).stderr).toContain(`'gcr abandon ${change._number}'`);
  expect((await changes())[0].status).toBe('NEW');
  await repo.ok('abandon', String(change._number));
});

test('a pre-push hook that refuses is named, with what it printed', async () => {
  const { repo } = await mailedList();
  await repo.amend({ 'a/more': 'more\n' });
  repo.hook('pre-push', 'echo "lint failed"; exit 1');
  expect((await repo.gcr('mail')).stderr).toMatch(/pre-push hook refused.*lint failed/s);
});

test.each(['mail', 'submit'])('on a stack, %s names an amend that works', async (command) => {
  const { repo } = await mailedPair();
  repo.stage({ c: 'c\n' });
  const [, advice] = /'gcr (change.*?)'/.exec((await repo.gcr(command, 'HEAD')).stderr);
  await repo.ok(...advice.split(' '));
  expect(repo.status()).toBe('');
});

test('mail --fold names a plain commit that it leaves beside a fixup', async () => {
  const { repo } = await mailedList();
  repo.commit('fixup! a: add the list', { 'a/more': 'more\n' });
  repo.commit('address comments', { 'a/other': 'other\n' });
  expect((await repo.ok('mail', '--fold')).stderr).toContain('address comments is neither folded nor mailed');
});

test('the undo of a mailed first commit names the way back to its change', async () => {
  const { repo, change } = await mailedList();
  await repo.ok('undo');
  const { stdout } = await repo.ok('undo');
  expect([stdout.includes("'gcr mail'"), stdout.includes("'gcr change work'")]).toEqual([false, true]);
  await repo.run(process.execPath, [GCR, 'change', 'work'], { env: { GIT_EDITOR: 'true' } });
  expect(repo.changeId()).toBe(change.change_id);
});

test('abandon does not go by a Change-Id that was copied to other work', async () => {
  const { repo, change, changes } = await mailedList();
  repo.git('switch', '-qc', 'other', 'origin/main');
  repo.commit(`c: other work\n\nChange-Id: ${change.change_id}`, { c: 'c\n' });
  expect((await repo.gcr('abandon')).stderr).toContain('may be other work');
  expect((await changes())[0].status).toBe('NEW');
});

test("the commit under a release branch's change is not mailed to the default branch", async () => {
  const { repo, project, changes } = await mailedList();
  repo.git('switch', '-q', '--detach', 'origin/main');
  const pushed = repo.commit('r: past review', { r: 'r\n' });
  repo.git('push', '-q', gerrit.gitDir(project), `${pushed}:refs/heads/stable`);
  const theirs = await gerrit.api('POST', '/changes/', { project, branch: 'stable', subject: 'c: add a file' });
  const { current_revision, revisions } = (await changes()).find(({ _number }) => _number === theirs._number);
  repo.git('fetch', '-q', 'origin', revisions[current_revision].ref);
  repo.git('switch', '-qc', 'look', 'FETCH_HEAD');
  const before = await changes();
  expect((await repo.gcr('mail', 'HEAD^')).stderr).toContain('is for branch stable');
  expect(await changes()).toHaveLength(before.length);
});

test('where --absorb can place only some of the edits, the advice goes on to the rest', async () => {
  const { repo } = await mailedPair();
  repo.stage({ 'a/list': lines({ 3: 'mended' }), c: 'c\n' });
  const { stderr } = await repo.gcr('mail', 'HEAD');
  for (const [, advice] of stderr.matchAll(/'gcr (change.*?)'/g)) await repo.ok(...advice.split(' '));
  expect([repo.status(), repo.git('show', 'HEAD^:a/list').includes('mended')]).toEqual(['', true]);
});
