// Which change, on which branch?
import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

async function withRelease(files = {}) {
  const story = await contributor({ files });
  await gerrit.api('PUT', `/projects/${story.project}/branches/rel`, { revision: 'main' });
  await gerrit.land(story.project, 'r: only in the release', { r: 'r\n' }, 'rel');
  await gerrit.land(story.project, 'm: only on main', { m: 'm\n' });
  const open = async () => (await story.changes()).filter(({ status }) => status === 'NEW');
  const newest = async () => (await open()).map(({ branch, current_revision }) => [branch, current_revision]);
  return { ...story, open, newest };
}

async function mailedToMain() {
  const story = await withRelease();
  story.repo.git('pull', '-q');
  const first = await story.repo.change('a: add the list', { 'a/list': lines() }, 'work');
  expect((await story.repo.ok('mail')).stderr).toContain('Target branch: main');
  return { ...story, first, change: (await story.open())[0] };
}

test.each([
  ['on the detached HEAD', []],
  ['on a branch that git started there', ['switch', '-qc', 'port']],
])('a downloaded backport goes back to its own change, %s', async (_, start) => {
  const { repo, change, user, first, newest } = await mailedToMain();
  const pick = `/changes/${change._number}/revisions/current/cherrypick`;
  const backport = await gerrit.api('POST', pick, { destination: 'rel' }, user);
  await repo.ok('change', String(backport._number));
  if (start.length > 0) repo.git(...start);
  const amended = await repo.amend({ 'a/list': lines({ 1: 'for the release' }) });
  expect((await repo.ok('mail')).stderr).toContain('Target branch: rel');
  expect(await newest()).toEqual([
    ['main', first],
    ['rel', amended],
  ]);
});

test('a backport that plain git fetched is not mailed to main', async () => {
  const { repo, change, user, newest } = await mailedToMain();
  const pick = `/changes/${change._number}/revisions/current/cherrypick`;
  const { _number } = await gerrit.api('POST', pick, { destination: 'rel' }, user);
  const before = await newest();
  repo.git('fetch', '-q', 'origin', `refs/changes/${String(_number % 100).padStart(2, '0')}/${_number}/1`);
  repo.git('switch', '-qc', 'port', 'FETCH_HEAD');
  await repo.amend({ 'a/list': lines({ 1: 'for the release' }) }, '--into', 'HEAD');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toContain('rel');
  expect(await newest()).toEqual(before);
});

test.each([
  ['--new-id', 'rel', (repo) => repo.ok('change', '-q', '--new-id')],
  ['git reset', 'main', (repo) => [repo.git('reset', '--soft', 'HEAD^'), repo.commit('a: add it another way')]],
])(
  'a fetched change for another branch that %s gave a new id waits for --branch, here %s',
  async (_, branch, renew) => {
    const { repo, project, user, changes } = await contributor();
    await gerrit.api('PUT', `/projects/${project}/branches/rel`, { revision: 'main' });
    const { _number } = await gerrit.api('POST', '/changes/', { project, branch: 'rel', subject: 'a: add' }, user);
    await gerrit.editFiles((await changes())[0], { a: '1\n' });
    repo.git('fetch', '-q', 'origin', `refs/changes/${String(_number % 100).padStart(2, '0')}/${_number}/2`);
    repo.git('switch', '-qc', 'port', 'FETCH_HEAD');
    await renew(repo);
    const { status, stderr } = await repo.gcr('mail', '--no-verify');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/--branch rel[\s\S]*--branch main/)]);
    expect(await changes()).toHaveLength(1);
    await repo.ok('mail', '--no-verify', '--branch', branch);
    expect((await changes()).at(-1)).toMatchObject({ branch, current_revision: repo.hash() });
  },
);

test.each(['mail', 'sync'])(
  '%s leaves out an unfetched commit of main that a moved change stands on',
  async (first) => {
    const { repo, project, user, open } = await withRelease();
    const { _number } = await gerrit.api('POST', '/changes/', { project, branch: 'main', subject: 'a: add' }, user);
    await gerrit.editFiles((await open())[0], { a: '1\n' });
    await gerrit.api('POST', `/changes/${_number}/move`, { destination_branch: 'rel' });
    await repo.ok('change', String(_number));
    if (first === 'mail')
      expect((await repo.gcr('mail', '--no-verify', 'HEAD')).stderr).toContain('built on origin/main');
    await repo.ok('sync');
    expect(repo.subjects('origin/rel')).toEqual(['a: add']);
    await repo.ok('mail', '--no-verify');
    expect(await open()).toMatchObject([{ _number, branch: 'rel', current_revision: repo.hash() }]);
  },
);

test('a backport does not replace the fuller message of one that was made on the server meanwhile', async () => {
  const { repo, change, user, newest } = await mailedToMain();
  await repo.ok('backport', 'rel');
  const message = `a: add the list\n\nThe release needs it.\n\nChange-Id: ${change.change_id}\n`;
  await gerrit.api(
    'POST',
    `/changes/${change._number}/revisions/current/cherrypick`,
    { destination: 'rel', message },
    user,
  );
  const before = await newest();
  expect((await repo.gcr('mail')).stderr).toContain('gcr sync --combine');
  expect(await newest()).toEqual(before);
  expect((await repo.gcr('sync', '--combine')).stderr).toContain('gcr reword');
  expect(repo.message()).toContain('The release needs it.');
});

test('a cherry-pick onto the release branch is a change of its own there', async () => {
  const { repo, first, newest } = await mailedToMain();
  await repo.ok('change', 'rel');
  repo.git('cherry-pick', first);
  await repo.ok('mail');
  expect(await newest()).toEqual([
    ['main', first],
    ['rel', repo.hash()],
  ]);
});

test('a change that was moved on the server is followed, not opened again', async () => {
  const { repo, change, open, newest } = await mailedToMain();
  await gerrit.api('POST', `/changes/${change._number}/move`, { destination_branch: 'rel' });
  await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  for (const command of ['mail', 'sync']) expect((await repo.gcr(command)).stderr).toContain('gcr sync --branch rel');
  expect(await open()).toHaveLength(1);

  await repo.ok('sync', '--branch', 'rel');
  await repo.ok('mail');
  expect([repo.subjects('origin/rel'), await newest()]).toEqual([['a: add the list'], [['rel', repo.hash()]]]);
});

test('where .gitreview and the tracked branch disagree, gcr stops, and remembers the answer', async () => {
  const { repo, newest } = await withRelease({ '.gitreview': '[gerrit]\ndefaultbranch=main\n' });
  repo.git('fetch', '-q');
  await repo.ok('change', 'rel');
  await repo.change('a: add the list', { 'a/list': lines() });
  expect((await repo.gcr('mail')).stderr).toMatch(
    /rel, by git's upstream[\s\S]*main, by .gitreview[\s\S]*--branch rel/,
  );
  await repo.ok('mail', '--branch', 'rel');
  await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  await repo.ok('mail');
  expect(await newest()).toEqual([['rel', repo.hash()]]);
});

test.each([
  ['rel # the release', ['rel']],
  ['nowhere', []],
])('defaultbranch=%s never falls back to main', async (value, branches) => {
  const { repo, open } = await withRelease({ '.gitreview': `[gerrit]\ndefaultbranch=${value}\n` });
  repo.git('switch', '-q', '--no-track', '-c', 'work');
  await repo.change('a: add the list', { 'a/list': lines() });
  const { stderr } = await repo.gcr('mail');
  expect(stderr).toContain(branches[0] ? 'Target branch: rel' : "no branch 'nowhere', which .gitreview names");
  expect((await open()).map(({ branch }) => branch)).toEqual(branches);
});

test('a single-branch clone asks the server for a branch that it does not know', async () => {
  const { world, project, newest } = await withRelease();
  const repo = world.clone(gerrit.urlFor(project), 'single', '--single-branch');
  await repo.ok('change', 'rel');
  await repo.change('a: add the list', { 'a/list': lines() });
  await repo.ok('mail');
  expect([repo.read('r'), await newest()]).toEqual(['r\n', [['rel', repo.hash()]]]);
});

test('every way of naming a change downloads it, and a near miss makes no branch', async () => {
  const { repo, change, first } = await mailedToMain();
  const { _number: number, change_id, revisions } = change;
  for (const name of [`${number},1`, revisions[first].ref, change_id, `cl/${number}`]) {
    repo.git('switch', '-q', 'main');
    await repo.ok('change', name);
    expect([repo.hash(), repo.git('branch', '--show-current')]).toEqual([first, '']);
  }
  expect((await repo.gcr('change', 'master')).stderr).toContain("'gcr change main'");
  expect(repo.git('for-each-ref', '--format=%(refname:short)', 'refs/heads')).toBe('main\nwork');
});

const move = (change, branch) => gerrit.api('POST', `/changes/${change._number}/move`, { destination_branch: branch });

test('a move is noticed on a branch that was started from a download', async () => {
  const { repo, change, open } = await mailedToMain();
  await repo.ok('change', String(change._number));
  repo.git('switch', '-qc', 'again');
  await move(change, 'rel');
  await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  expect((await repo.gcr('mail')).stderr).toContain('gcr sync --branch rel');
  expect(await open()).toHaveLength(1);
});

test('a change that was followed and is moved back is not opened again', async () => {
  const { repo, change, open } = await mailedToMain();
  await move(change, 'rel');
  await repo.ok('sync', '--branch', 'rel');
  await move(change, 'main');
  expect((await repo.gcr('mail')).stderr).toContain('gcr sync --branch main');
  expect(await open()).toHaveLength(1);
});

test('the very commit of a moved change can become a change of its own', async () => {
  const { repo, change, first, newest } = await mailedToMain();
  await move(change, 'rel');
  await repo.ok('mail', '--branch', 'main');
  expect(await newest()).toEqual([
    ['rel', first],
    ['main', repo.hash()],
  ]);
});

test('--branch does not outlast a refusal, an abort or an undo', async () => {
  const { repo, project } = await mailedToMain();
  const target = async () => /Target branch: (\S+)/.exec((await repo.ok('mail', '-n')).stderr)?.[1];
  expect([(await repo.gcr('mail', '--branch', 'rel')).status, await target()]).toEqual([1, 'main']);
  await repo.ok('sync', '--branch', 'rel');
  await repo.ok('undo');
  expect(await target()).toBe('main');
  await repo.ok('redo');
  expect(await target()).toBe('rel');
  await repo.ok('undo');

  await gerrit.land(project, 'a: clash', { 'a/list': 'another list\n' }, 'rel');
  await repo.gcr('sync', '--branch', 'rel');
  await repo.ok('sync', '--abort');
  expect(await target()).toBe('main');
  await repo.gcr('sync', '--branch', 'rel');
  repo.write({ 'a/list': 'both lists\n' });
  await repo.ok('sync', '--continue');
  expect(await target()).toBe('rel');
});

test('a backport that a merge brings into main does not count as the merge of the open change', async () => {
  const { repo, world, project, change, user } = await mailedToMain();
  const pick = `/changes/${change._number}/revisions/current/cherrypick`;
  await gerrit.merge(await gerrit.api('POST', pick, { destination: 'rel' }, user));
  await repo.amend({ 'a/more': 'only for main\n' });
  await repo.ok('mail');
  const maintainer = world.clone(gerrit.gitDir(project), 'maintainer');
  maintainer.git('merge', '-q', '--no-edit', 'origin/rel');
  maintainer.git('push', '-q');
  await repo.ok('sync');
  expect([repo.changeId(), repo.git('show', '--format=', '--name-only')]).toEqual([change.change_id, 'a/more']);
});

test('a sync --branch that was killed goes on to that branch', async () => {
  const { repo } = await mailedToMain();
  await repo.killedAtHook('post-commit', 'sync', '--branch', 'rel');
  await repo.ok('sync', '--continue');
  expect([repo.hash('HEAD^'), repo.hash('@{u}')]).toEqual([repo.hash('origin/rel'), repo.hash('origin/rel')]);
});

test("a release branch's own commit is not amended where plain git checked it out", async () => {
  const { repo, newest } = await withRelease();
  repo.git('fetch', '-q');
  repo.git('checkout', '-q', 'origin/rel');
  repo.write({ r: 'mended\n' });
  const { status, stderr } = await repo.gcr('change', '-a', '-m', 'r: mend');
  expect([status, repo.hash('HEAD')]).toEqual([1, repo.hash('origin/rel')]);
  expect(stderr).toContain('gcr sync --branch rel');
  await repo.ok('sync', '--branch', 'rel');
  await repo.ok('change', '-a', '-m', 'r: mend');
  await repo.ok('mail');
  expect([await newest(), repo.hash('HEAD^')]).toEqual([[['rel', repo.hash('HEAD')]], repo.hash('origin/rel')]);
});

test.each([
  [
    'a reset',
    (repo, mailed) => [repo.git('reset', '-q', '--hard', 'origin/rel'), repo.git('cherry-pick', '-x', mailed)],
  ],
  ['a rebase', (repo) => repo.git('rebase', '-q', '--onto', 'origin/rel', 'origin/main')],
])('work that %s put on a release branch waits for --branch, though it tracks main', async (_, move) => {
  const { repo, project, changes } = await contributor();
  await gerrit.api('PUT', `/projects/${project}/branches/rel`, { revision: 'main' });
  await gerrit.land(project, 'm: only on main', { m: 'm\n' });
  repo.git('pull', '-q');
  const mailed = await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await repo.ok('mail');
  move(repo, mailed);
  await repo.amend({ 'a/list': lines({ 1: 'for the release' }) });
  expect((await repo.gcr('mail')).stderr).toMatch(/rel, by the reset or rebase.*gcr mail --branch rel/s);
  await repo.ok('mail', '--branch', 'rel');
  expect((await changes()).find(({ branch, status }) => branch === 'main' && status === 'NEW').current_revision).toBe(
    mailed,
  );

  repo.git('switch', '-qc', 'other', '--track', 'origin/main');
  await repo.change('b: add another', { b: 'b\n' });
  expect((await repo.ok('mail')).stderr).toContain('Target branch: main');
});

async function mailedStack() {
  const story = await mailedToMain();
  await story.repo.change('b: add another', { b: 'b\n' }, '--new');
  await story.repo.ok('mail', 'HEAD');
  return story;
}

test('following one moved change does not open the rest of its stack a second time', async () => {
  const { repo, change, open } = await mailedStack();
  await gerrit.api('POST', `/changes/${change._number}/move`, { destination_branch: 'rel' });
  await repo.ok('sync', '--branch', 'rel');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toMatch(/is open for main.*'gcr mail HEAD --branch rel'/s);
  expect(await open()).toHaveLength(2);
  await repo.ok('mail', '--branch', 'rel', 'HEAD');
  expect(await open()).toHaveLength(3);
});

test('a change that was deleted on the server is opened anew only on request', async () => {
  const { repo, change, open } = await mailedStack();
  await gerrit.api('DELETE', `/changes/${change._number}`);
  await repo.amend({ 'a/list': lines({ 1: 'more' }) }, '--into', 'HEAD^');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toMatch(/no longer on the server.*--as new/s);
  expect(await open()).toHaveLength(1);
  await repo.ok('mail', '--as', 'new', 'HEAD');
  expect(await open()).toHaveLength(2);
});

test('a deleted change is not opened anew from a second branch either, which has no record of it', async () => {
  const { repo, change, open } = await mailedStack();
  repo.git('switch', '-q', '-c', 'second', 'origin/main');
  repo.git('cherry-pick', change.current_revision);
  await gerrit.api('DELETE', `/changes/${change._number}`);
  await repo.amend({ 'a/list': lines({ 1: 'more' }) });
  expect((await repo.gcr('mail')).stderr).toMatch(/no longer on the server.*--as new/s);
  expect(await open()).toHaveLength(1);
  await repo.ok('mail', '--as', 'new');
  expect(await open()).toHaveLength(2);
});

test('the change that stayed behind is still guarded once the moved one is merged', async () => {
  const { repo, change, open } = await mailedStack();
  await gerrit.api('POST', `/changes/${change._number}/move`, { destination_branch: 'rel' });
  await repo.ok('sync', '--branch', 'rel');
  await repo.ok('mail', 'HEAD^');
  await gerrit.merge((await open())[0]);
  await repo.ok('sync');
  expect((await repo.gcr('mail')).stderr).toContain('is open for main');
  expect(await open()).toHaveLength(1);
});

test('after git has ended a sync --branch, status and mail -n name the new branch', async () => {
  const { repo, project } = await contributor({ files: { f: 'f\n' } });
  await gerrit.api('PUT', `/projects/${project}/branches/stable`, { revision: 'main' });
  await gerrit.land(project, 'f: clash', { f: 'theirs\n' }, 'stable');
  await repo.change('f: edit', { f: 'mine\n' }, 'work');
  await repo.ok('mail');
  expect((await repo.gcr('sync', '--branch', 'stable')).stderr).toContain('conflicts');
  repo.stage({ f: 'both\n' });
  repo.git('rebase', '--continue');
  expect((await repo.ok('mail', '-n')).all).toContain('refs/for/stable');
  const look = async () => [(await repo.gcr('status')).all, (await repo.gcr('pending')).all];
  const early = await look();
  await repo.ok('sync');
  expect(early).toEqual(await look());
});
