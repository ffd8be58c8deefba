import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

async function mailed(options = {}) {
  const story = await contributor({ files: { 'a/list': lines() }, ...options });
  const first = await story.repo.change('a: fix the list', { 'a/list': lines({ 1: 'fix' }) }, 'work');
  await story.repo.ok('mail');
  return { ...story, first, change: (await story.changes())[0] };
}

test.each([
  ['on top of the revert', true],
  ['where it was', false],
])('a reverted change that is repaired %s stays whole, as a reland', async (_, picked) => {
  const { repo, change, changes, first } = await mailed();
  await gerrit.merge(change);
  await gerrit.merge(await gerrit.api('POST', `/changes/${change._number}/revert`, {}));
  if (picked) {
    repo.git('fetch', '-q');
    repo.git('switch', '-qc', 'again', 'origin/main');
    repo.git('cherry-pick', first);
  }
  await repo.amend({ 'a/list': lines({ 1: 'fix', 20: 'repair' }) });
  expect((await repo.ok('sync')).stderr).toContain("'gcr change --new-id -q' to reland it");
  expect(repo.read('a/list')).toBe(lines({ 1: 'fix', 20: 'repair' }));
  expect((await repo.ok('pending')).stdout).toContain('--new-id');
  expect((await repo.gcr('mail')).stderr).toContain('--new-id');
  await repo.ok('change', '--new-id', '-q');
  await repo.ok('mail');
  expect((await changes()).at(-1).current_revision).toBe(repo.hash());
});

test('a merge by fast-forward is a merge, not a rewritten upstream', async () => {
  const { repo, change } = await mailed();
  await gerrit.merge(change);
  const { stderr } = await repo.ok('sync');
  expect(stderr).toContain('Merged upstream');
  expect(stderr).not.toContain('rewritten');
});

test("someone's abandoned change below can be dropped", async () => {
  const { repo, project, changes } = await contributor();
  const theirs = await gerrit.api('POST', '/changes/', { project, branch: 'main', subject: 'b: add theirs' });
  await gerrit.editFiles(theirs, { 'b/theirs': 'theirs\n' });
  await repo.ok('change', String(theirs._number));
  repo.git('switch', '-qc', 'work');
  await repo.change('a: add mine', { 'a/mine': 'mine\n' }, '--new');
  await gerrit.api('POST', `/changes/${theirs._number}/abandon`, {});
  const { stderr } = await repo.gcr('mail', 'HEAD');
  expect(stderr).toContain(`gcr sync --drop ${theirs._number}`);
  expect(stderr).not.toContain('restore');
  await repo.ok('sync', '--drop', String(theirs._number));
  await repo.ok('mail');
  expect([repo.subjects(), (await changes())[1].current_revision]).toEqual([['a: add mine'], repo.hash()]);
});

test('edits that were amended into the merge of a git pull outlive the sync', async () => {
  const { repo, project, change } = await mailed();
  await gerrit.land(project, 'b: unrelated', { b: 'b\n' });
  repo.git('pull', '-q', '--no-rebase', '--no-edit');
  repo.stage({ 'a/list': lines({ 1: 'fix', 20: 'in the merge' }) });
  repo.git('commit', '-q', '--amend', '--no-edit');
  expect((await repo.ok('sync')).stderr).toContain('Kept the edits');
  expect([repo.subjects(), repo.changeId()]).toEqual([['a: fix the list'], change.change_id]);
  expect(repo.read('a/list')).toBe(lines({ 1: 'fix', 20: 'in the merge' }));
});

test('a deliberate merge is flattened only when the user says so', async () => {
  const { repo, project } = await mailed();
  repo.git('switch', '-qc', 'side', 'origin/main');
  await repo.change('c: add the side', { 'c/side': 'side\n' });
  repo.git('switch', '-q', 'work');
  repo.git('merge', '-q', '--no-edit', 'side');
  await gerrit.land(project, 'b: unrelated', { b: 'b\n' });
  const merge = repo.hash();
  expect([(await repo.gcr('sync')).stderr, repo.hash()]).toEqual([expect.stringContaining('--flatten'), merge]);
  await repo.ok('sync', '--flatten');
  expect(repo.subjects().sort()).toEqual(['a: fix the list', 'c: add the side']);
});

test('a fixup is folded into the commit that it names, and only what was asked for is mailed', async () => {
  const { repo, changes } = await mailed();
  await repo.change('c: add another', { 'c/other': 'other\n' }, '--new');
  repo.stage({ 'a/list': lines({ 1: 'fix', 20: 'fixup' }) });
  repo.git('commit', '-q', '--fixup', 'HEAD^');
  await repo.ok('mail', '--fold');
  expect(repo.subjects()).toEqual(['a: fix the list', 'c: add another']);
  expect(`${repo.git('show', 'HEAD^:a/list')}\n`).toBe(lines({ 1: 'fix', 20: 'fixup' }));
  expect((await changes()).map(({ current_revision }) => current_revision)).toEqual([repo.hash('HEAD^')]);
});

test('a commit that plain git has mailed is not folded', async () => {
  const { repo } = await mailed();
  const top = await repo.change('c: add another', { 'c/other': 'other\n' }, '--new');
  repo.git('push', '-q', 'origin', 'HEAD:refs/for/main');
  expect([(await repo.gcr('mail', '--fold')).stderr, repo.hash()]).toEqual([
    expect.stringContaining('name the one'),
    top,
  ]);
});

test('advice after a fold does not fold again', async () => {
  const { repo, change } = await mailed();
  await repo.change('oops', { 'c/other': 'other\n' }, '--new');
  await gerrit.editFiles(change, { 'a/list': lines({ 20: 'theirs' }) });
  expect((await repo.gcr('mail', '--fold')).stderr).toContain("'gcr mail --overwrite'");
});

test('a sync that stops at a conflict says what it is dropping', async () => {
  const { repo, change } = await mailed();
  await repo.change('a: fix the fix', { 'a/list': lines({ 1: 'better' }) }, '--new');
  const { stderr } = await repo.gcr('sync', '--drop', String(change._number));
  expect(stderr).toMatch(/Dropping \w+ a: fix the list; 'gcr undo'[\s\S]*conflicts/);
});

test('DO NOT SUBMIT and DO NOT MAIL stop their commands, unless the user overrules them', async () => {
  const { repo, project, change, changes } = await mailed();
  await gerrit.grant(project, 'refs/heads/*', 'submit', 'global:Registered-Users');
  await repo.ok('change', '-m', 'a: do not mail twice\n\nDO NOT SUBMIT');
  expect((await repo.gcr('mail')).stderr).toContain('--ignore-marker');
  await repo.ok('mail', '--ignore-marker');
  await gerrit.approve(change);
  expect((await repo.gcr('submit')).stderr).toContain('DO NOT SUBMIT');
  expect((await changes())[0].status).toBe('NEW');
  await repo.ok('submit', '--ignore-marker');
  expect((await changes())[0].status).toBe('MERGED');
});

test('a submodule that a sync left behind is named, and is not mailed as a rollback', async () => {
  const { repo, world, project } = await mailed();
  const library = world.folder('library');
  library.git('init', '-q');
  const old = library.commit('start', { f: '1\n' });
  library.commit('go on', { f: '2\n' });
  repo.git('config', '--global', 'protocol.file.allow', 'always');
  const maintainer = world.clone(gerrit.gitDir(project), 'maintainer');
  const publish = async () => {
    maintainer.git('commit', '-qam', 'all: set the library');
    maintainer.git('push', '-q', 'origin', 'HEAD:main');
    await repo.ok('sync');
  };
  maintainer.git('submodule', 'add', '-q', library.path, 'lib');
  maintainer.git('-C', 'lib', 'checkout', '-q', old);
  await publish();
  repo.git('submodule', 'update', '-q', '--init');
  maintainer.git('-C', 'lib', 'checkout', '-q', 'main');
  await publish();

  const { stderr } = await repo.ok('mail');
  expect(stderr).toMatch(/submodule lib[^\n]*git submodule update/);
  expect(stderr).not.toContain('change -a');
  repo.git('commit', '-qa', '--amend', '--no-edit');
  expect((await repo.gcr('mail')).stderr).toContain('moves the submodule lib back');
});

test('a reverted change stays whole though the upstream has rewritten its lines since', async () => {
  const { repo, change, project } = await mailed();
  await gerrit.merge(change);
  await gerrit.merge(await gerrit.api('POST', `/changes/${change._number}/revert`, {}));
  await gerrit.land(project, 'a: rewrite the line', { 'a/list': lines({ 1: 'rewritten' }) });
  await repo.amend({ 'a/repair': 'repair\n' });
  expect((await repo.gcr('sync')).stderr).toMatch(/Keeping .* whole/);
  expect(repo.read('a/list')).toContain('fix');
});

test("edits that were amended into someone's merged commit become a change of the user's", async () => {
  const { repo, project, user } = await contributor();
  await gerrit.land(project, 'b: theirs', { b: 'b\n' });
  await repo.ok('sync');
  repo.stage({ mine: 'mine\n' });
  repo.git('commit', '-q', '--amend', '--no-edit', '--no-verify');
  await repo.ok('sync');
  expect(repo.git('show', '--format=%ae', '--name-only')).toBe(`${user.email}\n\nmine`);
});

test('submit opens no change for a commit that was put below', async () => {
  const { repo, change, changes, project, first } = await mailed({ submitType: 'CHERRY_PICK' });
  await gerrit.grant(project, 'refs/heads/*', 'submit', 'global:Registered-Users');
  await gerrit.approve(change);
  repo.git('reset', '-q', '--hard', 'HEAD^');
  await repo.change('b: try something', { 'b/trial': 'trial\n' });
  repo.git('cherry-pick', first);
  expect((await repo.gcr('submit', 'HEAD')).stderr).toMatch(/never mailed\s+\w+ b: try something/);
  expect((await changes()).map(({ status }) => status)).toEqual(['NEW']);
});
