import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

const RELEASE = 'release-branch.go1.26';
const BODY = 'The list was wrong.';

async function merged() {
  const story = await contributor({ files: { 'a/list': lines() }, submitType: 'CHERRY_PICK' });
  await gerrit.api('PUT', `/projects/${story.project}/branches/${RELEASE}`, { revision: 'main' });
  await gerrit.land(story.project, 'm: only on main', { m: 'm\n' });
  const message = `a: fix the list\n\n${BODY}\n\nFixes golang/go#100`;
  await story.repo.change(message, { 'a/list': lines({ 1: 'fix' }) }, 'work');
  await story.repo.ok('mail');
  await gerrit.merge((await story.changes()).at(-1));
  const change = (await story.changes()).at(-1);
  return { ...story, change, number: String(change._number) };
}

test("a backport has the prefix, the same id, Gerrit's trailers and its own issue, and goes to its branch", async () => {
  const { repo, change, changes } = await merged();
  await repo.ok('sync');
  await repo.ok('backport', RELEASE, '--issue', '200');
  const [subject, body, issues, footer] = repo.message().split('\n\n');
  expect([subject, body, issues]).toEqual([
    `[${RELEASE}] a: fix the list`,
    BODY,
    'Updates golang/go#100\nFixes golang/go#200',
  ]);
  expect(footer).toMatch(
    new RegExp(`${change.change_id}\nReviewed-on.*picked from commit ${change.current_revision}`, 's'),
  );
  await repo.ok('mail');
  expect((await changes()).at(-1)).toMatchObject({ branch: RELEASE, current_revision: repo.hash() });
  expect(repo.subjects(`origin/${RELEASE}`)).toHaveLength(1);
  expect((await repo.gcr('backport', RELEASE, String(change._number))).stderr).toContain('that backport already');
});

test('one undo takes a backport back, -n makes none, and bad input changes nothing', async () => {
  const { repo, number } = await merged();
  const before = repo.state();
  await repo.ok('backport', RELEASE, number);
  expect(repo.message()).not.toContain('Fixes');
  await repo.ok('undo');
  await repo.ok('backport', '-n', RELEASE, number);
  for (const [args, complaint] of [
    [['nowhere', number], "no branch 'nowhere'"],
    [['main', number], 'for main itself'],
    [[RELEASE, number, '--name', 'work'], 'a branch work already'],
    [[RELEASE, number, '--issue', 'soon'], 'does not name a GitHub issue'],
  ])
    expect((await repo.gcr('backport', ...args)).stderr).toContain(complaint);
  expect(repo.state()).toEqual(before);
});

test('a conflict in a backport is given up or resolved as in a sync', async () => {
  const { repo, project, change, number } = await merged();
  await gerrit.land(project, 'a: change the release', { 'a/list': lines({ 1: 'release' }) }, RELEASE);
  const before = repo.state();
  expect((await repo.gcr('backport', RELEASE, number)).stderr).toMatch(/a\/list[\s\S]*gcr sync --continue/);
  const { stdout, stderr } = await repo.ok('pending', '--current', '--json');
  expect(JSON.parse(stdout).branches).toMatchObject([{ upstream: `origin/${RELEASE}`, changes: [] }]);
  expect(stderr).toBe('');
  expect((await repo.ok('branchpoint')).stdout.trim()).toBe(repo.hash(`origin/${RELEASE}`));
  await repo.ok('sync', '--abort');
  expect(repo.state()).toEqual(before);
  expect((await repo.gcr('redo')).stderr).toContain('nothing to redo');

  await repo.gcr('backport', RELEASE, number);
  repo.write({ 'a/list': lines({ 1: 'both' }) });
  await repo.ok('sync', '--continue');
  expect([repo.subjects(`origin/${RELEASE}`), repo.changeId()]).toEqual([
    [`[${RELEASE}] a: fix the list`],
    change.change_id,
  ]);
  await repo.ok('undo');
  expect(repo.state()).toEqual(before);
});

test('a backport made in the same second as its original is still another commit', async () => {
  const { repo, world, project, changes } = await contributor();
  await gerrit.api('PUT', `/projects/${project}/branches/stable`, { revision: 'main' });
  world.env.GIT_COMMITTER_DATE = '1797830000 +0000';
  await repo.change(`a: add\n\n${BODY}`, { a: '1\n' }, 'work');
  await repo.ok('mail', '--no-verify');
  await repo.ok('backport', 'stable');
  expect([repo.message(), repo.hash('HEAD^')]).toEqual([repo.message('work'), repo.hash('work^')]);
  expect(repo.hash()).not.toBe(repo.hash('work'));
  await repo.ok('mail', '--no-verify');
  expect((await changes()).map(({ branch }) => branch).sort()).toEqual(['main', 'stable']);
});

test('a reland is a new change on the latest code, and only of what was reverted', async () => {
  const { repo, change, changes, number } = await merged();
  expect((await repo.gcr('reland', number)).stderr).toMatch(/already has the edits.*\nnext: If a revert/);
  await gerrit.merge(await gerrit.api('POST', `/changes/${number}/revert`, {}));
  expect((await repo.ok('reland', number)).stderr).not.toContain('warning');
  expect(repo.changeId()).not.toBe(change.change_id);
  expect(repo.message().split('\n\n')).toEqual([
    'a: fix the list',
    `This is a reland of CL ${number}, which was reverted.`,
    BODY,
    'Fixes golang/go#100',
    `Change-Id: ${repo.changeId()}`,
  ]);
  await repo.ok('mail');
  expect((await changes()).at(-1)).toMatchObject({ status: 'NEW', current_revision: repo.hash() });
  expect(repo.read('a/list')).toBe(lines({ 1: 'fix' }));
  expect((await repo.ok('reland', number, '--name', 'again')).stderr).toContain('is open with the same subject');
});

test('a reland of a change that was only edited over says that no revert is found', async () => {
  const { repo, project, number } = await merged();
  await gerrit.land(project, 'a: do it better', { 'a/list': lines({ 1: 'better' }) });
  expect((await repo.ok('reland', '-n', number)).stderr).toMatch(/no commit on main names \w+ as reverted/);
});

test('mail says of a cherry-picked reland that its id is what stands in the way', async () => {
  const { repo, change, changes, number } = await merged();
  await gerrit.merge(await gerrit.api('POST', `/changes/${number}/revert`, {}));
  await repo.ok('sync');
  repo.git('cherry-pick', change.current_revision);
  expect((await repo.gcr('mail')).stderr).toMatch(/built on it with the same Change-Id[\s\S]*--new-id -q/);
  await repo.ok('change', '--new-id', '-q');
  await repo.ok('mail');
  expect((await changes()).at(-1)).toMatchObject({ status: 'NEW', current_revision: repo.hash() });
});

test('a backport that git refuses to start leaves no empty branch', async () => {
  const { repo, project, changes } = await contributor();
  await gerrit.api('PUT', `/projects/${project}/branches/${RELEASE}`, { revision: 'main' });
  await repo.change('n: add a file', { n: 'n\n' }, 'work');
  await repo.ok('mail');
  await repo.ok('change', 'main');
  repo.write({ n: 'my notes\n' });
  const before = repo.state();
  const { status, stderr } = await repo.gcr(
    'backport',
    RELEASE,
    String((await changes())[0]._number),
    '--issue',
    '200',
  );
  expect([status, repo.state()]).toEqual([1, before]);
  expect(stderr).toContain('run this command again');
});

test('a backport says that an unmailed amend is left out, from any branch, but not of a mere rebase', async () => {
  const { repo, project, changes } = await contributor();
  await gerrit.api('PUT', `/projects/${project}/branches/stable`, { revision: 'main' });
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await repo.ok('mail');
  const number = String((await changes())[0]._number);
  await gerrit.land(project, 'm: only on main', { m: 'm\n' });
  await repo.ok('sync');
  repo.git('fetch', '-q', 'origin');
  expect((await repo.ok('backport', '-n', 'stable')).stderr).not.toMatch(/left\s+out/);
  await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  expect((await repo.ok('backport', '-n', 'stable')).stderr).toMatch(/branch work .*left\s+out/s);
  await repo.ok('change', 'main');
  expect((await repo.ok('backport', 'stable', number)).stderr).toMatch(/branch work .*left\s+out/s);
  expect(repo.read('a/list')).toBe(lines());
});

test('so does a reland', async () => {
  const { repo, number } = await merged();
  await gerrit.merge(await gerrit.api('POST', `/changes/${number}/revert`, {}));
  await repo.amend({ 'a/list': lines({ 1: 'a better fix' }) });
  expect((await repo.ok('reland', number)).stderr).toMatch(/branch work .*left\s+out/s);
});

test('a backport of a change that was reverted says so', async () => {
  const { repo, project, changes } = await contributor();
  await gerrit.api('PUT', `/projects/${project}/branches/stable`, { revision: 'main' });
  await repo.change('a: add the list', { 'a/list': 'one\n' }, 'work');
  await repo.ok('mail');
  const [change] = await changes();
  await gerrit.merge(change);
  await gerrit.merge(await gerrit.api('POST', `/changes/${change._number}/revert`, {}));
  await repo.ok('sync');
  expect((await repo.ok('backport', 'stable', String(change._number))).stderr).toContain('has been reverted on main');
});
