import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

test("with Gerrit's own hook and gerrit.reviewUrl, a commit has one id, whoever amends it", async () => {
  const { repo, changes } = await contributor();
  const hook = await (await fetch(`${gerrit.url}/tools/hooks/commit-msg`)).text();
  writeFileSync(join(repo.path, '.git/hooks/commit-msg'), hook, { mode: 0o755 });
  repo.git('config', 'gerrit.reviewUrl', `${gerrit.url}/`);
  const ids = () => repo.message().match(/I[0-9a-f]{40}/g);
  await repo.change('a: add f', { 'a/f': '1\n' }, 'work');
  const first = ids();
  await repo.ok('mail');
  await repo.change('a: add a file', { 'a/f': '2\n' });
  repo.git('commit', '--amend', '--no-edit');
  await repo.ok('mail');
  expect(ids()).toEqual(first);
  expect((await changes()).map(({ change_id }) => change_id)).toEqual(first);
});

test("a reviewer's edit stays in its change when a conflict leaves nothing else of that change", async () => {
  const { repo, changes, project } = await contributor({ files: { 'a/list': lines() } });
  await repo.change('a: add lower', { 'a/lower': '1\n' }, 'work');
  await repo.change('a: edit the list', { 'a/list': lines({ 2: 'mine' }) }, '--new');
  await repo.ok('mail', 'HEAD');
  const upper = (await changes()).find(({ subject }) => subject === 'a: edit the list');
  await gerrit.editFiles(upper, { 'a/extra': 'from the reviewer\n' });
  await repo.ok('change', '--into', 'HEAD', '-m', 'a: mend the list');
  await gerrit.land(project, 'a: clash', { 'a/list': lines({ 2: 'theirs' }) });
  expect((await repo.gcr('sync')).stderr).toContain('conflicts');
  repo.stage({ 'a/list': lines({ 2: 'theirs' }) });
  await repo.ok('sync', '--continue');
  const filesOf = (rev) => repo.git('show', '--format=', '--name-only', rev);
  expect([filesOf('HEAD~'), filesOf('HEAD'), repo.changeId()]).toEqual(['a/lower', 'a/extra', upper.change_id]);
});

test('a fixup for a commit that was reworded does not go into one whose subject begins like it', async () => {
  const { repo } = await contributor();
  await repo.change('a: add the list', { 'a/list': 'one\n' }, 'work');
  await repo.change('a: add the list test', { 'a/test': 'test\n' }, '--new');
  repo.stage({ 'a/list': 'two\n' });
  repo.git('commit', '-q', '--fixup', 'HEAD^');
  await repo.ok('change', '--into', 'HEAD~2', '-m', 'a: begin a list');
  const before = repo.hash();
  expect((await repo.gcr('mail', '--fold')).stderr).toContain('names none of the commits');
  expect(repo.hash()).toBe(before);
});

test('an upper change that is made anew is not offered to be folded into the lower one', async () => {
  const { repo, changes } = await contributor();
  await repo.change('a: add the list', { 'a/list': 'one\n' }, 'work');
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  repo.git('reset', '-q', '--soft', 'HEAD^');
  repo.commit('b: add more');
  expect((await repo.gcr('mail')).stderr).toContain('several changes are pending');
  expect((await repo.gcr('mail', 'HEAD')).stderr).toContain(`--as ${(await changes())[1]._number}`);
});

test('a fixup for unmailed work above the change is folded, and that work is not mailed', async () => {
  const { repo, changes } = await contributor();
  await repo.change('a: add the list', { 'a/list': 'one\n' }, 'work');
  await repo.ok('mail');
  repo.commit('b: try something', { 'b/try': 'one\n' });
  repo.commit('fixup! b: try something', { 'b/try': 'two\n' });
  expect((await repo.gcr('mail', '--fold')).stderr).toContain('several changes are pending');
  expect([repo.subjects(), (await changes()).length]).toEqual([['a: add the list', 'b: try something'], 1]);
});

test('a fixup whose target is merged is told to become a change of its own', async () => {
  const { repo, changes } = await contributor();
  await repo.change('a: add the list', { 'a/list': 'one\n' }, 'work');
  await repo.ok('mail');
  repo.commit('fixup! a: add the list', { 'a/list': 'two\n' });
  await gerrit.merge((await changes())[0]);
  await repo.ok('sync');
  for (const args of [['status'], ['mail'], ['mail', '--fold']])
    expect((await repo.gcr(...args)).all).toContain('gcr reword');
});

test('after a squash, the change that is named as left over is the one whose Change-Id goes', async () => {
  const { repo, changes } = await contributor();
  await repo.change('a: add the list', { 'a/list': 'one\n' }, 'work');
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [lower, upper] = await changes();
  const env = { GIT_SEQUENCE_EDITOR: "sed -i.bak '2s/^pick/squash/'" };
  expect((await repo.ok('rebase-work', { env })).stderr).not.toContain('abandoned');
  expect((await repo.gcr('mail')).stderr).toMatch(
    new RegExp(`only\\s+${lower.change_id}.*abandon ${upper._number}`, 's'),
  );
});

test("a reviewer's edit to a change that was squashed away is named", async () => {
  const { repo, changes } = await contributor();
  await repo.change('a: add the list', { 'a/list': 'one\n' }, 'work');
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [, upper] = await changes();
  await repo.ok('rebase-work', { env: { GIT_SEQUENCE_EDITOR: "sed -i.bak '2s/^pick/fixup/'" } });
  expect((await repo.ok('mail', '-n')).stderr).not.toContain('later patch sets');
  await gerrit.editFiles(upper, { 'b/more': 'theirs\n' });
  expect((await repo.ok('mail')).stderr).toContain(`/${upper._number}/1..2`);
});
