import { expect } from 'vitest';
import { gerrit, mailedPair, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

async function squashedElsewhere() {
  const story = await mailedPair();
  const { world, project, change, upper } = story;
  const second = world.clone(gerrit.urlFor(project), 'second');
  await second.ok('change', String(upper._number));
  const message = second.message();
  second.git('reset', '-q', '--soft', 'origin/main');
  second.commit(message);
  await second.ok('mail');
  await gerrit.api('POST', `/changes/${change._number}/abandon`, {});
  return story;
}

const filesOf = (repo) => repo.git('diff', '--name-only', 'origin/main', 'HEAD').split('\n');

test.each([
  ['as it was', undefined],
  ['amended', { b: 'b\nmore\n' }],
])('a squash from elsewhere is followed, with the upper change %s', async (_, amendment) => {
  const { repo, change, upper } = await squashedElsewhere();
  if (amendment) await repo.amend(amendment, '--into', 'HEAD');
  expect((await repo.ok('sync')).stderr).toContain(`${change._number} was squashed into change ${upper._number}`);
  expect([repo.subjects(), filesOf(repo)]).toEqual([['b: add another'], ['a/list', 'b']]);
  expect(repo.read('b')).toBe(amendment?.b ?? 'b\n');
  expect((await repo.ok('mail')).stderr).not.toContain('takes back');
});

test('an unmailed amend of the lower change stops that sync, until it is given up', async () => {
  const { repo, change } = await squashedElsewhere();
  await repo.amend({ 'a/list': lines({ 3: 'mine' }) }, '--into', 'HEAD^');
  const before = repo.state();
  expect((await repo.gcr('sync')).stderr).toContain('has an unmailed amend here');
  expect(repo.state()).toEqual(before);
  await repo.ok('sync', '--drop', String(change._number));
  expect(filesOf(repo)).toEqual(['a/list', 'b']);
});

function squashHere(repo) {
  const messages = `${repo.message('HEAD^')}\n\n${repo.message()}`;
  repo.git('reset', '-q', '--soft', 'HEAD~2');
  repo.git('commit', '-q', '--no-verify', '-m', messages);
}

test('sync does not choose between the two Change-Ids of a squash', async () => {
  const { repo, upper } = await mailedPair();
  await gerrit.editFiles(upper, { b: 'theirs\n' });
  squashHere(repo);
  const before = repo.state();
  expect((await repo.gcr('sync')).stderr).toContain('has 2 Change-Ids');
  expect(repo.state()).toEqual(before);
});

test('nor does mail, once one of the two is merged', async () => {
  const { repo, change } = await mailedPair();
  squashHere(repo);
  await gerrit.merge(change);
  await repo.ok('sync');
  expect((await repo.gcr('mail')).stderr).toContain('has 2 Change-Ids');
});
