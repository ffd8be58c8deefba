import { join } from 'node:path';
import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';

async function abandoned() {
  const { repo, changes, ...story } = await contributor();
  await repo.change('a: add the list', { 'a/list': 'one\n' }, 'work');
  await repo.ok('mail');
  const [change] = await changes();
  await gerrit.api('POST', `/changes/${change._number}/abandon`, {});
  repo.git('switch', '-q', 'main');
  return { ...story, repo, change };
}

test('a copy of a closed change goes, but not one that also deletes a file which the change never saw', async () => {
  const { repo, project, change } = await abandoned();
  await gerrit.land(project, 'b: add notes', { 'b/notes': 'later\n' });
  repo.git('pull', '-q', '--ff-only');
  for (const name of ['copy', 'edited']) {
    repo.git('switch', '-q', '-c', name, 'origin/main');
    repo.git('cherry-pick', '-n', change.current_revision);
    if (name === 'edited') repo.git('rm', '-q', 'b/notes');
    repo.git('commit', '-q', '-C', change.current_revision);
    repo.git('switch', '-q', 'main');
  }
  expect((await repo.ok('prune')).stderr).toMatch(/Keeping edited: .*never mailed/);
  expect(repo.git('branch', '--format=%(refname:short)')).toBe('edited\nmain');
});

test('a finished branch stays while another work tree is rebasing it', async () => {
  const { repo, world } = await abandoned();
  const second = join(world.dir, 'second');
  repo.git('worktree', 'add', '-q', second, 'work');
  expect((await repo.run('git', ['-C', second, 'rebase', '--exec', 'false', 'main'])).status).toBe(1);
  expect((await repo.ok('prune')).stderr).toContain('Keeping work: it is checked out in another work tree');
  repo.git('-C', second, 'rebase', '--continue');
  repo.git('worktree', 'remove', second);
  expect((await repo.ok('prune')).stderr).toContain('Deleted 1 branch');
});

test.each(['nothing', 'main'])(
  'a backport by hand that tracks %s stays, though the change is merged',
  async (tracked) => {
    const { repo, project, changes } = await contributor();
    await gerrit.api('PUT', `/projects/${project}/branches/rel`, { revision: 'main' });
    await repo.change('a: add the list', { 'a/list': 'one\n' }, 'work');
    await repo.ok('mail');
    await gerrit.merge((await changes())[0]);
    repo.git('fetch', '-q');
    repo.git('switch', '-q', '--no-track', '-c', 'port', 'origin/rel');
    if (tracked === 'main') repo.git('branch', '-q', '--set-upstream-to', 'origin/main');
    repo.git('cherry-pick', '-x', 'origin/main');
    repo.git('switch', '-q', 'main');
    expect((await repo.ok('prune', '-y')).stderr).toMatch(/Keeping port: .*never mailed/);
    expect(repo.git('branch', '--format=%(refname:short)')).toBe('main\nport');
  },
);

test.each(['gcr', 'git'])(
  'work for a release does not go to main once %s deletes the branch that it tracks',
  async (tool) => {
    const { repo, project, changes } = await contributor();
    await gerrit.api('PUT', `/projects/${project}/branches/rel`, { revision: 'main' });
    await gerrit.land(project, 'b: go on', { b: 'b\n' });
    repo.git('fetch', '-q');
    repo.git('switch', '-qc', 'lower', '--track', 'origin/rel');
    await repo.change('a: add the list', { 'a/list': 'one\n' });
    await repo.ok('mail');
    repo.git('switch', '-qc', 'upper', '--track', 'lower');
    await repo.change('c: add more', { c: 'c\n' }, '--new');
    await gerrit.api('POST', `/changes/${(await changes()).at(-1)._number}/abandon`, {});
    await repo.ok('sync', '--drop', 'HEAD^');
    await (tool === 'gcr' ? repo.ok('prune', '-y') : repo.git('branch', '-D', 'lower'));
    for (const command of ['sync', 'mail'])
      expect((await repo.gcr(command)).stderr).toContain(`gcr ${command} --branch rel`);
  },
);
