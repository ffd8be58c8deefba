// A branch that has had a patch set comes to hold an older version of the commit, on purpose or not.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { contributor, gerrit, mailedList, test } from '../support/server-story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';
import { lines } from '../support/world.ts';

const MESSAGE = 'a: add the list\n\nFirst paragraph.\n\nSecond paragraph.\n\nThird paragraph.';

const mailed = () => mailedList({ message: MESSAGE });

const reword = (change, from, to) =>
  gerrit.api('PUT', `/changes/${change._number}/message`, {
    message: `${MESSAGE.replace(from, to)}\n\nChange-Id: ${change.change_id}\n`,
  });

async function behindTheirEdit() {
  const story = await mailed();
  await gerrit.editFiles(story.change, { 'a/list': lines({ 20: 'theirs' }) });
  await story.repo.ok('sync');
  story.repo.git('reset', '-q', '--hard', 'work.mailed');
  return story;
}

test('going back behind their edit is mailed, and gcr says what that takes back', async () => {
  const { repo } = await behindTheirEdit();
  expect((await repo.ok('mail')).stderr).toMatch(/takes back edits that Administrator made in patch set 2.*a\/list/s);
});

test('on a terminal it asks first', async ({ skip }) => {
  if (!hasTerminal) skip();
  const { repo, changes } = await behindTheirEdit();
  expect((await onTerminal(repo, ['mail'], ['all the same?', KEY.enter])).status).toBe(1);
  expect((await onTerminal(repo, ['mail', '-y'])).status).toBe(1);
  expect(Object.keys((await changes())[0].revisions)).toHaveLength(2);
});

test('an older copy that is renamed over the branch does not get its records', async () => {
  const { repo, change } = await mailed();
  repo.git('branch', 'backup');
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.ok('sync');
  await repo.amend({ 'a/other': 'mine\n' });
  await repo.ok('mail');
  repo.git('switch', '-q', 'backup');
  repo.git('branch', '-M', 'work');
  await repo.amend({ 'a/list': lines({ 19: 'mine' }) });
  expect((await repo.gcr('mail')).stderr).toMatch(/^error: Administrator and Ann Author uploaded patch set 2, 3/);
});

test('a later edit of their work takes nothing back, also on a branch that was once reset', async () => {
  const { repo, change } = await mailed();
  await repo.amend({ 'a/other': 'an experiment\n' });
  repo.git('reset', '-q', '--hard', 'work.mailed');
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.ok('sync');
  await repo.amend({ 'a/list': lines({ 20: 'theirs, improved' }) });
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('it is said after a cherry-pick of the old commit, for their message too', async () => {
  const { repo, change } = await mailed();
  await reword(change, 'Third', 'Their');
  await repo.ok('sync');
  repo.git('reset', '-q', '--hard', 'origin/main');
  repo.git('cherry-pick', 'work.mailed');
  await repo.amend({ 'a/other': 'mine\n' });
  expect((await repo.ok('mail')).stderr).toMatch(/takes back edits that Administrator.*the commit message/s);
});

test('a file of theirs that is renamed, or a conflict that is settled, takes nothing back', async () => {
  const { repo, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 3: 'theirs' }), 'a/notes': 'their notes\n' });
  await repo.amend({ 'a/list': lines({ 3: 'mine' }) });
  await repo.gcr('sync');
  repo.stage({ 'a/list': lines({ 3: 'mine' }) });
  await repo.ok('sync', '--continue');
  repo.git('mv', 'a/notes', 'a/remarks');
  await repo.ok('change', '-q');
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('a rebase onto a branch that never had their edit does not mail it away', async () => {
  const { repo, change } = await mailed();
  repo.git('switch', '-qc', 'two');
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.ok('sync');
  repo.git('rebase', '-q', '--onto', 'work', 'two~1', 'two');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toMatch(/^error: .*patch set 2.*commit lacks.*--overwrite/ms);
  repo.git('switch', '-q', 'work');
  await repo.ok('sync');
  repo.git('rebase', '-q', '--onto', 'work', 'two~1', 'two');
  await repo.ok('mail', 'HEAD');
  expect(repo.git('show', 'two.mailed:a/list')).toContain('theirs');
});

test.each([
  ['a line beside one of mine', { 3: 'line 3\ntheirs' }, { 3: 'mine' }],
  ['a lone brace', { 20: 'line 20\n}' }, { 3: 'mine' }],
  ['an order of lines', { 3: 'line 4', 4: 'line 3' }, undefined],
  ['an order of lines, under an amend', { 3: 'line 4', 4: 'line 3' }, { 20: 'mine' }],
  ['a line among new ones of mine', { 3: 'line 3\ntheirs' }, { 3: 'line 3\nmine\nand more' }],
])('going back behind %s is noticed', async (_, theirs, mine) => {
  const { repo, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines(theirs) });
  await repo.ok('sync');
  repo.git('reset', '-q', '--hard', 'work.mailed');
  if (mine) await repo.amend({ 'a/list': lines(mine) });
  expect((await repo.ok('mail')).stderr).toContain('takes back');
});

test('a rebase onto another branch does not mail away my own later patch set either', async () => {
  const { repo } = await mailed();
  repo.git('switch', '-qc', 'two');
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  await repo.amend({ 'a/list': lines({ 20: 'a fix' }) }, '--into', 'HEAD^');
  await repo.ok('mail', 'HEAD');
  repo.git('rebase', '-q', '--onto', 'work', 'two~1', 'two');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toMatch(/^error: Ann Author uploaded patch set 2/m);
});

test.each(['theirs', 'upstream'])('nothing is taken back when the upstream makes their line say %s', async (text) => {
  const { repo, project, changes } = await contributor({ files: { b: lines() } });
  await repo.change('a: add a file', { a: 'a\n' }, 'work');
  await repo.ok('mail');
  await gerrit.editFiles((await changes())[0], { b: lines({ 9: 'theirs' }) });
  await repo.ok('sync');
  await gerrit.land(project, 'b: edit', { b: lines({ 9: text }) });
  if ((await repo.gcr('sync')).status !== 0) {
    repo.stage({ b: lines({ 9: 'upstream and theirs' }) });
    await repo.ok('sync', '--continue');
  }
  await repo.amend({ a: 'more\n' });
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('with a branch for each change, the lower one may be amended and mailed from the top again and again', async () => {
  const { repo } = await mailed();
  repo.git('switch', '-qc', 'two');
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  for (const edits of [{ 1: 'debug', 9: 'nine' }, { 9: 'nine' }]) {
    repo.git('switch', '-q', 'work');
    await repo.amend({ 'a/list': lines(edits) });
    repo.git('rebase', '-q', '--onto', 'work', 'two~1', 'two');
    expect((await repo.ok('mail', 'HEAD')).stderr).not.toContain('takes back');
  }
});

/** `work` is left at patch set 1. `two` has mailed a fix to that change, and is then rebased onto `work`. */
async function onStaleBranch() {
  const story = await mailed();
  const { repo } = story;
  repo.git('switch', '-qc', 'two');
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  await repo.amend({ 'a/list': lines({ 20: 'a fix' }) }, '--into', 'HEAD^');
  await repo.ok('mail', 'HEAD');
  repo.git('switch', '-q', 'work');
  await repo.amend({ 'a/list': lines({ 10: 'from work' }) });
  repo.git('rebase', '-q', '--onto', 'work', 'two~1', 'two');
  return story;
}

test.each([
  ['an amend', ({ repo }) => repo.amend({ 'a/more': 'more\n' }, '--into', 'HEAD^')],
  ['deleting that branch', ({ repo }) => repo.git('branch', '-D', 'work')],
  ['a new name', ({ repo }) => repo.git('branch', '-m', 'three')],
  ['a new branch', ({ repo }) => repo.git('switch', '-qc', 'three')],
  [
    'a rebase with git',
    async ({ repo, project }) => {
      await gerrit.land(project, 'c: unrelated', { c: 'c\n' });
      repo.git('fetch', '-q');
      repo.git('rebase', '-q', 'origin/main');
    },
  ],
])('after a rebase onto a stale branch and %s, mail stops and sync brings the fix back', async (_, goOn) => {
  const story = await onStaleBranch();
  const { repo, changes } = story;
  await goOn(story);
  expect(await repo.gcr('mail', 'HEAD')).toMatchObject({ status: 1, stderr: expect.stringContaining('patch set 2') });
  await repo.ok('sync');
  expect((await repo.ok('mail', 'HEAD')).stderr).not.toContain('takes back');
  const mailedList = repo.git('show', `${(await changes())[0].current_revision}:a/list`);
  expect(`${mailedList}\n`).toBe(lines({ 10: 'from work', 20: 'a fix' }));
});

test('nor is the commit from a stale branch submitted', async () => {
  const { repo, change, changes, project } = await onStaleBranch();
  await gerrit.grant(project, 'refs/heads/*', 'submit', 'global:Registered-Users');
  await gerrit.approve(change);
  expect((await repo.gcr('submit', 'HEAD^')).stderr).toContain('patch set 2');
  expect((await changes())[0]).toMatchObject({ status: 'NEW', current_revision_number: 2 });
});

test.each([
  ['git checkout -B', (repo) => repo.git('checkout', '-q', '-B', 'work', 'backup')],
  ['git branch -M', (repo) => [repo.git('switch', '-q', 'backup'), repo.git('branch', '-M', 'work')]],
])('%s puts an older copy in place, which does not overwrite my own patch set', async (_, replace) => {
  const { repo } = await mailed();
  repo.git('branch', 'backup');
  await repo.amend({ 'a/list': lines({ 20: 'a fix' }) });
  await repo.ok('mail');
  replace(repo);
  await repo.amend({ 'a/list': lines({ 1: 'later' }) });
  expect((await repo.gcr('mail')).status).toBe(1);
  await repo.ok('sync');
  await repo.ok('mail');
  expect(repo.read('a/list')).toBe(lines({ 1: 'later', 20: 'a fix' }));
});

test('going back behind my own patch set is mailed without a question, and named', async () => {
  const { repo } = await mailed();
  const first = repo.hash();
  await repo.amend({ 'a/list': lines({ 20: 'regretted' }) });
  await repo.ok('mail');
  repo.git('reset', '-q', '--hard', first);
  expect((await repo.ok('mail')).stderr).toMatch(/^This mail takes back edits that you made in patch set 2/m);
});

test('a rebase by reset and cherry-pick of the latest version takes nothing back', async () => {
  const { repo, change, project } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.ok('sync');
  const latest = await repo.amend({ 'a/list': lines({ 20: 'theirs, improved' }) });
  await gerrit.land(project, 'c: unrelated', { c: 'c\n' });
  repo.git('fetch', '-q');
  repo.git('checkout', '-q', '-B', 'work', 'origin/main');
  repo.git('cherry-pick', latest);
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('a branch that is started after a conflict with their patch set shares its resolution', async () => {
  const { repo, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 3: 'theirs' }) });
  await repo.amend({ 'a/list': lines({ 3: 'mine' }) });
  await repo.gcr('sync');
  repo.stage({ 'a/list': lines({ 3: 'both' }) });
  await repo.ok('sync', '--continue');
  repo.git('switch', '-qc', 'two');
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('a line of theirs may be reworked while one of mine is deleted', async () => {
  const { repo, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 3: 'line 3\ntheirs' }) });
  await repo.ok('sync');
  await repo.amend({ 'a/list': lines({ 3: 'line 3\nreworked' }).replace('line 15\n', '') });
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('an editor that writes its stale buffer over their edit is noticed', async () => {
  const { repo, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.ok('sync');
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  expect((await repo.ok('mail')).stderr).toMatch(/^warning: this mail takes back edits that Administrator/m);
});

test('a mail says that it puts a change back on the parent that a reviewer took it off', async () => {
  const { repo, changes } = await mailed();
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [lower, upper] = await changes();
  await gerrit.api('POST', `/changes/${upper._number}/rebase`, { base: '' });
  await repo.amend({ b: 'amended\n' }, '--into', 'HEAD');
  const { stderr } = await repo.ok('mail', 'HEAD');
  expect(stderr).toMatch(new RegExp(`took change ${upper._number} off:\\s+${lower._number} a: add the list`));
});

/** `work` has mailed a fix as patch set 2. `old` is patch set 1, amended otherwise. */
async function besideOldCopy() {
  const story = await mailed();
  const { repo } = story;
  repo.git('switch', '-qc', 'old');
  await repo.amend({ 'a/list': lines({ 10: 'from old' }) });
  repo.git('switch', '-q', 'work');
  await repo.amend({ 'a/list': lines({ 20: 'a fix' }) });
  await repo.ok('mail');
  return story;
}

test.each([
  ['a push within the clone', ['switch -q old', 'push -qf . old:work', 'switch -q work']],
  ['git update-ref', ['update-ref refs/heads/work old', 'reset -q --hard']],
  ['a squash onto a fresh start', ['checkout -q -B work origin/main', 'merge -q --squash old', 'commit -q -C old']],
  ['a rebase after the reflogs expired', ['reflog expire --expire=now --all', 'rebase -q --onto old HEAD']],
])('an older copy that comes by %s overwrites nothing', async (_, commands) => {
  const { repo } = await besideOldCopy();
  for (const command of commands) repo.git(...command.split(' '));
  expect(await repo.gcr('mail')).toMatchObject({ status: 1, stderr: expect.stringContaining('gcr sync') });
});

test('nor does one that comes to a branch which follows a rebase', async () => {
  const { repo } = await besideOldCopy();
  repo.git('switch', '-qc', 'two');
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  const env = { GIT_SEQUENCE_EDITOR: "sed -i.bak '1s/^pick/drop/'" };
  await repo.run('git', ['rebase', '-qi', '--update-refs', 'old'], { env });
  expect(repo.hash('work')).toBe(repo.hash('old'));
  expect((await repo.gcr('mail', 'HEAD')).stderr).toMatch(/^error: Ann Author uploaded patch set 2/m);
});

test('with no reflog to go by, the lines tell what a mail takes back', async () => {
  const { repo } = await besideOldCopy();
  repo.git('rebase', '-q', '--onto', 'old', 'HEAD');
  repo.git('reflog', 'expire', '--expire=now', '--all');
  expect((await repo.ok('mail')).stderr).toContain('takes back edits that you made in patch set 2');
});

test('a later sync does not hide that the branch went back', async () => {
  const { repo, change } = await besideOldCopy();
  repo.git('reset', '-q', '--hard', 'old');
  await gerrit.editFiles(change, { 'a/notes': 'theirs\n' });
  await repo.ok('sync');
  const { stderr } = await repo.ok('mail');
  expect(stderr).toContain('takes back edits that you made in patch set 2');
  expect(stderr).not.toContain('Administrator');
});

test('a stale buffer over what I mailed from another machine is noticed', async () => {
  const { repo, world, change, project } = await mailed();
  const laptop = world.clone(gerrit.urlFor(project), 'laptop');
  await laptop.ok('change', String(change._number));
  await laptop.amend({ 'a/list': lines({ 20: 'from the laptop' }) });
  await laptop.ok('mail');
  await repo.ok('sync');
  await repo.amend({ 'a/list': lines({ 1: 'from the desk' }) });
  expect((await repo.ok('mail')).stderr).toContain('takes back edits that you made in patch set 2');
});

test('a look at their patch set by reset, and straight back, is no decision against it', async () => {
  const { repo, change, changes } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  const [{ current_revision, revisions }] = await changes();
  repo.git('fetch', '-q', 'origin', revisions[current_revision].ref);
  for (const revision of ['FETCH_HEAD', 'ORIG_HEAD']) repo.git('reset', '-q', '--hard', revision);
  expect((await repo.gcr('mail')).status).toBe(1);
});

test('what is left after the merge does not revert the patch set that the branch went back from', async () => {
  const { repo, change } = await behindTheirEdit();
  await repo.amend({ 'a/list': lines({ 1: 'mine' }) });
  await gerrit.merge(change);
  await repo.ok('sync');
  expect(repo.read('a/list')).toBe(lines({ 1: 'mine', 20: 'theirs' }));
});

test('amended work that is cherry-picked onto a new branch is still that change', async () => {
  const { repo, changes } = await mailed();
  await repo.amend({ 'a/list': lines({}, 19) });
  repo.git('switch', '-qc', 'fresh', 'origin/main');
  await repo.run('git', ['cherry-pick', 'work'], { env: { GIT_COMMITTER_DATE: '@2000000000 +0000' } });
  await repo.ok('mail');
  expect((await changes())[0].current_revision).toBe(repo.hash());
});

test('a mail says that it puts a change back on an old patch set of its merged parent', async () => {
  const { repo, changes } = await mailed();
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [lower, upper] = await changes();
  await gerrit.editFiles(lower, { 'a/list': lines({ 20: 'theirs' }) });
  await gerrit.merge(lower);
  await gerrit.api('POST', `/changes/${upper._number}/rebase`, {});
  await repo.amend({ b: 'amended\n' }, '--into', 'HEAD');
  expect((await repo.ok('mail', '-n', 'HEAD')).stderr).toMatch(/an\s+old\s+patch\s+set\s+of.*'gcr sync'/s);
  await repo.ok('sync');
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('rewording the line before a paragraph of theirs takes nothing back', async () => {
  const { repo, change } = await mailed();
  await reword(change, 'Third paragraph.', 'Third paragraph.\n\nTheir paragraph.');
  await repo.ok('sync');
  await repo.ok('change', '-m', `${MESSAGE.replace('Third', 'My third')}\n\nTheir paragraph.`);
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('it says so too after a sync has taken in an edit that came with that rebase', async () => {
  const { repo, changes } = await mailed();
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [lower, upper] = await changes();
  await gerrit.api('POST', `/changes/${upper._number}/rebase`, { base: '' });
  await gerrit.editFiles(upper, { b: 'theirs\n' });
  await repo.ok('sync');
  expect((await repo.ok('mail', '-n', 'HEAD')).stderr).toContain(`--drop ${lower._number}`);
  await repo.ok('sync', '--drop', String(lower._number));
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('a backport that is made again says that it lacks the edit for the release', async () => {
  const { repo, project } = await mailed();
  await gerrit.api('PUT', `/projects/${project}/branches/stable`, { revision: 'main' });
  await repo.ok('backport', 'stable');
  await repo.amend({ 'a/release': 'only here\n' });
  await repo.ok('mail');
  repo.git('reset', '-q', '--hard', 'origin/stable');
  await repo.run('git', ['cherry-pick', 'work'], { env: { GIT_COMMITTER_DATE: '@2000000000 +0000' } });
  expect((await repo.ok('mail')).stderr).toMatch(/takes back edits that patch set 1.*a\/release/s);
});

test('a plain rebase of the whole stack on the server is named, with no warning', async () => {
  const { repo, changes, project } = await mailed();
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [, upper] = await changes();
  await gerrit.land(project, 'c: unrelated', { c: 'c\n' });
  await gerrit.api('POST', `/changes/${upper._number}/rebase:chain`, {});
  await repo.amend({ b: 'amended\n' }, '--into', 'HEAD');
  expect((await repo.ok('mail', 'HEAD')).stderr).toMatch(/^This mail takes back the server's rebase/m);
});

test("with no reflog to go by, a mail that takes back someone else's edit stops", async () => {
  const { repo } = await behindTheirEdit();
  repo.git('reflog', 'expire', '--expire=now', '--all');
  expect(await repo.gcr('mail')).toMatchObject({ status: 1, stderr: expect.stringContaining('No reflog tells') });
  await repo.ok('mail', '--overwrite');
});

test("going back behind the owner's patch set of a colleague's change leaves no revert after the merge", async () => {
  const { repo, world, user, project, change } = await mailed();
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'by the owner' }) }, user);
  const helper = await gerrit.addUser('Hal Helper');
  rmSync(join(world.home, '.git-credentials'));
  gerrit.signIn(world, helper);
  repo.git('config', 'user.email', helper.email);
  await repo.ok('sync');
  repo.git('reset', '-q', '--hard', 'work.mailed');
  await gerrit.merge((await gerrit.changes(project))[0]);
  await repo.ok('sync');
  expect(repo.subjects()).toEqual([]);
});
