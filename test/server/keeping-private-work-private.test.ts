import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

async function mailed(...flags) {
  const story = await contributor({ via: 'proxy' });
  const { repo, project, user } = story;
  await gerrit.api('PUT', `/projects/${project}/branches/stable`, { revision: 'main' });
  await repo.change('a: close the hole', { 'a/list': lines() }, 'work');
  await repo.ok('mail', ...flags);
  const changes = () => gerrit.changes(project, user);
  return { ...story, changes, privacy: async () => (await changes()).map(({ is_private = false }) => is_private) };
}

async function remake(repo) {
  repo.git('reset', '--soft', 'HEAD^');
  await repo.ok('change', '-m', 'a: check the bounds');
}

async function renewAndRework(repo) {
  await repo.ok('change', '--new-id', '-q');
  await repo.change('a: check the bounds', { 'a/list': 'another way\n' });
}

async function copyElsewhere(repo) {
  repo.git('switch', '-q', '-c', 'copy', 'origin/main');
  await repo.change('a: check the bounds', { 'a/list': lines(), 'a/more': 'more\n' });
}

test.each([
  ['a new id', (repo) => repo.ok('change', '--new-id', '-q'), []],
  ['a new id and a rework', renewAndRework, []],
  ['a remade commit', remake, ['--as', 'new']],
  ['a copy on another branch', copyElsewhere, ['--as', 'new']],
  ['a backport', (repo) => repo.ok('backport', 'stable'), []],
  ['another target', async () => {}, ['--branch', 'stable']],
])("after %s, a private change's work goes out only with --private or --public", async (_, prepare, flags) => {
  const { repo, privacy } = await mailed('--private');
  await prepare(repo);
  const { status, stderr } = await repo.gcr('mail', ...flags);
  expect([status, await privacy()]).toEqual([1, [true]]);
  expect(stderr).toContain(`'${['gcr mail', ...flags, '--private'].join(' ')}'`);
  await repo.ok('mail', ...flags, '--private');
  expect(await privacy()).toEqual([true, true]);
});

test('--public opens the new change to all, and leaves the old one private', async () => {
  const { repo, privacy } = await mailed('--private');
  await repo.ok('change', '--new-id', '-q');
  await repo.ok('mail', '--public');
  expect(await privacy()).toEqual([true, false]);
});

test("a public change's work needs neither flag", async () => {
  const { repo, privacy } = await mailed();
  await repo.ok('change', '--new-id', '-q');
  await repo.ok('mail');
  expect(await privacy()).toEqual([false, false]);
});

test('other work on the same file needs no flag, and no second search', async () => {
  const { repo, proxy, privacy } = await mailed('--private');
  repo.git('switch', '-q', '-c', 'other', 'origin/main');
  await repo.change('a: start a list', { 'a/list': 'something else\n' });
  proxy.requests.length = 0;
  await repo.ok('mail', '--no-verify');
  expect(proxy.requests.filter(({ url }) => url.includes('/changes/'))).toHaveLength(1);
  expect(await privacy()).toEqual([true, false]);
});

test('a merge makes a change public, so a reland has nothing to hide', async () => {
  const { project, user, changes, privacy } = await mailed('--private');
  await gerrit.grant(project, 'refs/*', 'viewPrivateChanges', await gerrit.groupId('Administrators'));
  const [change] = await changes();
  await gerrit.merge(change);
  expect(await privacy()).toEqual([false]);
  await expect(gerrit.api('POST', `/changes/${change._number}/private`, {}, user)).rejects.toThrow();
});

test('a deleted change no longer tells whether it was private, so mail names the flag', async () => {
  const { repo, project, changes } = await mailed('--private');
  await gerrit.grant(project, 'refs/*', 'viewPrivateChanges', await gerrit.groupId('Administrators'));
  await gerrit.api('DELETE', `/changes/${(await changes())[0]._number}`);
  expect((await repo.gcr('mail')).stderr).toContain("'gcr mail --as new --private'");
});

test('a public change on top of a private one needs a flag, until it has shown that commit', async () => {
  const { repo, privacy } = await mailed('--private');
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  expect([(await repo.gcr('mail', 'HEAD')).status, await privacy()]).toEqual([1, [true]]);
  await repo.ok('mail', 'HEAD', '--public');
  await repo.amend({ 'b/more': 'amended\n' }, '--into', 'HEAD');
  await repo.ok('mail', 'HEAD');
  await repo.amend({ 'a/list': 'another secret\n' }, '--into', 'HEAD^');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toContain('would show it to all');
});

test('a private change is downloaded and taken in where git reads without signing in', async () => {
  const { repo, world, project, user } = await contributor();
  await gerrit.grant(project, 'refs/*', 'viewPrivateChanges', await gerrit.groupId('Administrators'));
  await repo.change('a: close the hole', { 'a/list': lines() }, 'work');
  await repo.ok('mail', '--private');
  const [change] = await gerrit.changes(project, user);
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  await repo.ok('sync');
  const second = world.clone(gerrit.urlFor(project), 'second');
  await second.ok('change', String(change._number));
  expect([repo.read('a/list'), second.hash()]).toEqual([lines({ 20: 'theirs' }), repo.hash()]);
});

test('private work that is copied into a public change needs a flag too', async () => {
  const { repo, changes } = await mailed('--private');
  repo.git('switch', '-q', '-c', 'open', 'origin/main');
  await repo.change('b: other work', { b: 'b\n' });
  await repo.ok('mail');
  repo.git('cherry-pick', '-n', 'work');
  await repo.ok('change', '-q');
  expect((await repo.gcr('mail')).stderr).toMatch(/^error: .* is private, .* into a public change/m);
  expect((await changes())[1].current_revision_number).toBe(1);
  await repo.ok('mail', '--public');
});

test('a private copy of a public change does not hold that change up', async () => {
  const { repo } = await mailed();
  repo.git('switch', '-q', '-c', 'experiment');
  await repo.amend({ 'a/secret': 'secret\n' }, '--new-id');
  await repo.ok('mail', '--private', '--as', 'new');
  repo.git('switch', '-q', 'work');
  await repo.amend({ 'a/more': 'more\n' });
  expect((await repo.gcr('mail')).status).toBe(0);
});
