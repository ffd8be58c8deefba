// Copies on other branches, work that tracks nothing, and a server that answers git alone.
import { expect } from 'vitest';
import { faults } from '../support/proxy.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';
import { lines } from '../support/world.ts';

/** The branch rel is an ancestor of main, so nothing in the commits tells the two apart. */
async function mailedToMain(options = {}) {
  const story = await contributor(options);
  const { repo, project, changes } = story;
  const addBranch = (name, revision) => gerrit.api('PUT', `/projects/${project}/branches/${name}`, { revision });
  await addBranch('rel', 'main');
  await gerrit.land(project, 'm: only on main', { m: 'm\n' });
  await repo.run('git', ['pull', '-q']);
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await repo.ok('mail');
  const open = async () => (await changes()).filter(({ status }) => status === 'NEW');
  const patchSets = async () => (await open()).map(({ branch, revisions }) => [branch, Object.keys(revisions).length]);
  return { ...story, addBranch, open, patchSets, change: (await open())[0] };
}

test.each([
  ['a download', (repo, upper) => repo.ok('change', String(upper._number))],
  ['a branch with a chosen target', (repo) => repo.ok('sync', '--branch', 'main')],
])('on %s, a change of which another branch has a copy is synced and mailed', async (_, start) => {
  const { repo, project, addBranch, open, change } = await mailedToMain();
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  await addBranch('trial', change.current_revision);
  repo.git('fetch', '-q');
  await start(repo, (await open())[1]);
  expect((await repo.ok('mail', 'HEAD')).all).toContain('Up to date');
  await gerrit.land(project, 'm: move on', { m: 'mm\n' });
  await repo.ok('sync');
  expect(repo.subjects()).toEqual(['a: add the list', 'b: add more']);
});

test('sync --branch leaves a merged change behind with the rest of main, and says so', async () => {
  const { repo, change } = await mailedToMain();
  await gerrit.merge(change);
  repo.git('fetch', '-q');
  expect((await repo.ok('sync', '--branch', 'rel')).stderr).toMatch(/a: add the list.*leaves that out/);
  expect(repo.hash()).toBe(repo.hash('origin/rel'));
});

test.each([[['origin/rel']], [['--no-track', '-b', 'port', 'origin/rel']]])(
  'a backport by hand after git checkout %j does not go to main',
  async (checkout) => {
    const { repo, patchSets } = await mailedToMain();
    repo.git('checkout', '-q', ...checkout);
    repo.git('cherry-pick', '-x', 'work');
    expect((await repo.gcr('mail')).stderr).toContain("Run 'gcr mail --branch rel' if it is for rel.");
    await repo.ok('mail', '--branch', 'rel');
    expect(await patchSets()).toEqual([
      ['main', 1],
      ['rel', 1],
    ]);
  },
);

test('--branch lasts in a work tree that was added detached', async () => {
  const { repo, world, patchSets } = await mailedToMain();
  repo.git('worktree', 'add', '-q', '--detach', '../linked', 'work');
  const linked = world.folder('linked');
  await linked.ok('sync', '--branch', 'rel');
  await linked.ok('mail');
  expect(await patchSets()).toEqual([
    ['main', 1],
    ['rel', 1],
  ]);
});

test('a move is seen while the API is down', async () => {
  const { repo, proxy, change, patchSets } = await mailedToMain({ via: 'proxy' });
  await gerrit.api('POST', `/changes/${change._number}/move`, { destination_branch: 'rel' });
  await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  proxy.inject(faults.status(503), /\/changes\//);
  expect((await repo.gcr('mail')).stderr).toContain('is for branch rel');
  expect(await patchSets()).toEqual([['rel', 1]]);
});

test("a reviewer's patch set is seen from a second branch while the API is down", async () => {
  const { repo, proxy, change, patchSets } = await mailedToMain({ via: 'proxy' });
  await gerrit.editFiles(change, { theirs: 'theirs\n' });
  repo.git('checkout', '-q', '-b', 'second');
  await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  proxy.inject(faults.status(503), /\/changes\//);
  expect((await repo.gcr('mail')).stderr).toContain('uploaded patch set 2');
  expect(await patchSets()).toEqual([['main', 2]]);
});

test('a branch that followed a sync, and its undo, no longer has the patch set that was taken in', async () => {
  const { repo, change } = await mailedToMain();
  repo.git('config', 'rebase.updateRefs', 'true');
  repo.git('checkout', '-q', '-b', 'second');
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await gerrit.editFiles(change, { theirs: 'theirs\n' });
  await repo.ok('sync');
  await repo.ok('undo');
  await repo.ok('change', 'work');
  await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  expect((await repo.gcr('mail')).stderr).toContain('uploaded patch set 2');
});

test('a commit that plain git pushed is known when it is made anew', async () => {
  const { repo, changes } = await contributor();
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  repo.git('push', '-q', 'origin', 'HEAD:refs/for/main');
  repo.git('reset', '-q', '--soft', 'HEAD^');
  repo.commit('a: add a list of lines');
  expect((await repo.gcr('mail')).stderr).toContain(`gcr mail --as ${(await changes())[0]._number}`);
});

test.skipIf(!hasTerminal)('a move is seen while a question waits', async () => {
  const { repo, change, patchSets } = await mailedToMain();
  repo.git('reset', '-q', '--soft', 'HEAD^');
  repo.commit('a: add the list', { 'a/list': lines({ 1: 'amended' }) });
  const moveAndAnswer = async () => {
    await gerrit.api('POST', `/changes/${change._number}/move`, { destination_branch: 'rel' });
    // gcr trusts the server's answer for ten seconds.
    await new Promise((resolve) => setTimeout(resolve, 10_100));
    return KEY.enter;
  };
  expect((await onTerminal(repo, ['mail'], ['Which do you mean', moveAndAnswer])).screen).toContain('was moved');
  expect(await patchSets()).toEqual([['rel', 1]]);
});

const BY_HAND = {
  'from FETCH_HEAD': ['fetch -q origin rel', 'checkout -q -b port FETCH_HEAD', 'cherry-pick -x work'],
  'with rebase --onto': ['checkout -q -b port', 'rebase -q --onto origin/rel origin/main'],
  'two branches away': ['checkout -q rel', 'checkout -q -b one', 'cherry-pick -x work', 'checkout -q -b two'],
};

test.each(Object.keys(BY_HAND))('a backport made %s does not go to main', async (how) => {
  const { repo, patchSets } = await mailedToMain();
  for (const command of BY_HAND[how]) repo.git(...command.split(' '));
  expect((await repo.gcr('mail')).stderr).toContain("Run 'gcr mail --branch rel' if it is for rel.");
  expect(await patchSets()).toEqual([['main', 1]]);
});

test('abandon on a backport that was never mailed leaves the original alone', async () => {
  const { repo, patchSets, change } = await mailedToMain();
  for (const command of [...BY_HAND['with rebase --onto'], 'branch -q -u origin/rel']) repo.git(...command.split(' '));
  expect((await repo.gcr('abandon')).stderr).toContain(`'gcr abandon ${change._number}'`);
  expect(await patchSets()).toEqual([['main', 1]]);
});

test('a fixup of which another branch has a copy stays, with the change below it', async () => {
  const { repo, project } = await mailedToMain();
  await repo.ok('sync', '--branch', 'main');
  repo.commit('fixup! a: add the list', { 'a/list': lines({ 1: 'amended' }) });
  repo.git('push', '-q', gerrit.gitDir(project), 'HEAD:refs/heads/sandbox');
  repo.git('fetch', '-q');
  await repo.ok('sync');
  expect(repo.subjects()).toEqual(['a: add the list', 'fixup! a: add the list']);
});

test('a line that was amended away stays away, when the mailed version is merged through a conflict', async () => {
  const { repo, project, changes } = await contributor({ files: { list: lines() } });
  await repo.change('list: edit', { list: lines({ 3: 'mine', 15: 'debug' }) }, 'work');
  await repo.ok('mail');
  const [change] = await changes();
  await gerrit.land(project, 'list: edit too', { list: lines({ 3: 'theirs' }) });
  await repo.gcr('sync');
  repo.write({ list: lines({ 3: 'both' }) });
  await repo.ok('sync', '--continue');
  await gerrit.api('POST', `/changes/${change._number}/rebase`, { allow_conflicts: true });
  await gerrit.editFiles(change, { list: lines({ 3: 'both', 15: 'debug' }) });
  await gerrit.api('POST', `/changes/${change._number}/ready`, {});
  await gerrit.merge(change);
  expect((await repo.ok('sync')).stderr).toContain('as a new change');
  expect(repo.read('list')).toBe(lines({ 3: 'both' }));
});

test('a backport at the fork of a release branch that has moved on is neither mailed to main nor abandons it', async () => {
  const { repo, project, patchSets } = await mailedToMain();
  const fork = repo.hash('origin/rel');
  await gerrit.land(project, 'r: only in the release', { r: 'r\n' }, 'rel');
  repo.git('fetch', '-q');
  repo.git('checkout', '-q', '-b', 'port', fork);
  repo.git('cherry-pick', '-x', 'work');
  expect((await repo.gcr('mail')).stderr).toContain('--branch rel');
  expect((await repo.gcr('abandon')).stderr).toContain('seems to be for rel');
  expect(await patchSets()).toEqual([['main', 1]]);
});

test('a branch that gcr makes on a checkout of origin/rel is not taken to be for main', async () => {
  const { repo } = await mailedToMain();
  repo.git('checkout', '-q', 'origin/rel');
  await repo.ok('change', 'port');
  repo.git('cherry-pick', '-x', 'work');
  expect((await repo.gcr('mail')).stderr).toContain('--branch rel');
});

test('a release branch that is cut under mailed work raises no question', async () => {
  const { repo, project, addBranch } = await mailedToMain();
  repo.git('branch', '--unset-upstream');
  await gerrit.land(project, 'm: move on', { m: 'mm\n' });
  await repo.ok('sync');
  await addBranch('cut', 'main');
  await gerrit.land(project, 'm: move further', { m: 'mmm\n' });
  repo.git('fetch', '-q');
  expect((await repo.ok('mail')).stderr).toContain('Target branch: main');
});
