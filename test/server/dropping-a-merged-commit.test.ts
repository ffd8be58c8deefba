// What a commit has and its merged change lacks, or the other way round, is kept or named.
import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

const WHOLE = { 'a/list': lines({ 1: 'fix', 20: 'extra' }), 'a/more': 'more\n' };

async function mailed(options = {}) {
  const story = await contributor({ files: { 'a/list': lines() }, ...options });
  const first = await story.repo.change('a: fix the list', WHOLE, 'work');
  await story.repo.ok('mail');
  return { ...story, first, change: (await story.changes())[0] };
}

function follow(repo, stderr: string): string {
  return repo.git(.../'git\s+(show[^']*)'/.exec(stderr)[1].split(/\s+/));
}

test.each(['sync', 'prune -y'])('%s names a message that was amended after the last mail', async (command) => {
  const { repo, change } = await mailed({ submitType: 'CHERRY_PICK' });
  await repo.ok('change', '-m', 'a: fix the list\n\nA reason that took long to write.');
  await gerrit.merge(change);
  const { stderr } = await repo.ok(...command.split(' '));
  expect(follow(repo, stderr)).toContain('A reason that took long to write.');
  expect(repo.subjects()).toEqual([]);
});

test.each([
  ['as it was mailed', false],
  ['rebased since', true],
])("an old patch set, %s, goes without a warning after a maintainer's edits", async (_, isRebased) => {
  const { repo, change, project } = await mailed({ submitType: 'CHERRY_PICK' });
  await gerrit.land(project, 'b: unrelated', { b: 'b\n' });
  if (isRebased) await repo.ok('sync');
  await gerrit.editFiles(change, { 'a/theirs': 'theirs\n' });
  const message = `a: mend the list\n\nChange-Id: ${change.change_id}\n`;
  await gerrit.api('PUT', `/changes/${change._number}/message`, { message });
  await gerrit.merge(change);
  expect((await repo.ok('prune', '-n')).stderr).not.toMatch(/warning|never mailed/);
  expect([(await repo.ok('sync')).stderr.includes('warning'), repo.subjects()]).toEqual([false, []]);
});

test('a remade commit keeps its removal on the branch that mailed the whole', async () => {
  const { repo, change, first } = await mailed();
  repo.git('reset', '-q', '--hard', 'HEAD^');
  repo.commit(repo.message(first), { 'a/list': lines({ 1: 'fix' }) });
  await gerrit.merge(change);
  await repo.ok('sync');
  expect([repo.read('a/list'), repo.git('ls-files', 'a')]).toEqual([lines({ 1: 'fix' }), 'a/list']);
});

test('so does a branch that went back to an earlier patch set', async () => {
  const { repo, change, first } = await mailed();
  await repo.amend({ 'a/regret': 'regret\n' });
  await repo.ok('mail');
  repo.git('reset', '-q', '--hard', first);
  await gerrit.merge(change);
  expect((await repo.ok('prune', '-y')).stderr).toContain('Keeping work');
  await repo.ok('sync');
  expect(repo.git('show', '--format=', '--name-status')).toBe('D\ta/regret');
});

test.each([
  ['sync', {}],
  ['sync', { 'a/new': 'new\n' }],
  ['prune -y', {}],
])('with no record of the whole, %s says where the merged version differs (%o)', async (command, more) => {
  const { repo, change, first } = await mailed();
  repo.git('switch', '-qc', 'again', 'origin/main');
  const remade = repo.commit(repo.message(first), { 'a/list': WHOLE['a/list'], ...more });
  await gerrit.merge(change);
  const { stderr } = await repo.ok(...command.split(' '));
  expect(stderr).toMatch(/differs[\s\S]*in:\n +a\/more\n/);
  expect(follow(repo, stderr)).toContain(remade);
});

async function resolvedTwice(ours: string, theirs: string) {
  const story = await mailed();
  const { repo, change, project } = story;
  await gerrit.land(project, 'a: clash', { 'a/list': lines({ 20: 'upstream' }) });
  await repo.gcr('sync');
  repo.stage({ 'a/list': lines({ 1: 'fix', 20: ours }) });
  await repo.ok('sync', '--continue');
  await gerrit.api('POST', `/changes/${change._number}/rebase`, { allow_conflicts: true });
  await gerrit.editFiles(change, { 'a/list': lines({ 1: 'fix', 10: 'maintainer', 20: theirs }) });
  await gerrit.api('POST', `/changes/${change._number}/ready`, {});
  await gerrit.merge(change);
  return story;
}

test('a line that was given up at a conflict stays out, though a maintainer kept it', async () => {
  const { repo } = await resolvedTwice('upstream', 'extra');
  await repo.ok('sync');
  expect(repo.read('a/list')).toBe(lines({ 1: 'fix', 10: 'maintainer', 20: 'upstream' }));
});

test('nothing is left where the maintainer gave it up too', async () => {
  const { repo } = await resolvedTwice('upstream', 'upstream');
  expect([(await repo.ok('sync')).stderr.includes('warning'), repo.subjects()]).toEqual([false, []]);
});

test('a removal that cannot be told from the rest of a resolution is named', async () => {
  const { repo } = await resolvedTwice('upstream\nmine', 'extra\nupstream\nmine');
  expect((await repo.gcr('sync')).stderr).toMatch(/differs[\s\S]*in:\n +a\/list\n/);
});
