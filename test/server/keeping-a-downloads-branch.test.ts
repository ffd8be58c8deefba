import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';

/** A change for the branch rel is checked out on a detached HEAD. */
async function downloaded() {
  const story = await contributor();
  const { repo, project, changes } = story;
  await gerrit.api('PUT', `/projects/${project}/branches/rel`, { revision: 'main' });
  await gerrit.land(project, 'r: only in the release', { r: 'r\n' }, 'rel');
  repo.git('fetch', '-q');
  await repo.change('a: mend the release', { a: 'a\n' }, 'rel');
  await repo.ok('mail');
  const change = (await changes()).at(-1);
  await repo.ok('change', String(change._number));
  const branchOfHead = async () => (await changes()).find((each) => each.current_revision === repo.hash())?.branch;
  return { ...story, change, branchOfHead };
}

test('a download keeps its branch under a new Change-Id, also on a branch that git started there', async () => {
  const { repo, branchOfHead } = await downloaded();
  await repo.ok('change', '--new-id', '-q');
  repo.git('switch', '-qc', 'port');
  await repo.ok('mail', '--as', 'new');
  expect(await branchOfHead()).toBe('rel');
});

test('work on top of a download keeps its branch once that change is merged', async () => {
  const { repo, change, branchOfHead } = await downloaded();
  await repo.change('b: go on', { b: 'b\n' }, '--new');
  await gerrit.merge(change);
  await repo.ok('sync');
  await repo.ok('mail');
  expect(await branchOfHead()).toBe('rel');
});

test('work that was reset to main is not for the branch of the download', async () => {
  const { repo, branchOfHead } = await downloaded();
  repo.git('reset', '-q', '--hard', 'origin/main');
  await repo.change('b: other work', { b: 'b\n' });
  await repo.ok('mail');
  expect(await branchOfHead()).toBe('main');
});

test('a detached HEAD remembers that it followed a moved change, until that is undone', async () => {
  const { repo, change, branchOfHead } = await downloaded();
  await gerrit.api('POST', `/changes/${change._number}/move`, { destination_branch: 'main' });
  await repo.ok('sync', '--branch', 'main');
  await repo.ok('undo');
  expect((await repo.gcr('mail')).stderr).toContain('gcr sync --branch main');
  await repo.ok('redo');
  await repo.amend({ a: 'better\n' });
  await repo.ok('mail');
  expect(await branchOfHead()).toBe('main');
});
