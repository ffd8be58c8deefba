// Which Change-Id and which message a commit gets, after an undo, a refusal or a split.
import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';
import { lines } from '../support/world.ts';

async function withChange() {
  const { repo } = newWorld().project({ list: lines() });
  await repo.ok('change', 'work');
  await repo.change('list: edit the top', { list: lines({ 2: 'top' }) });
  return { repo, id: repo.changeId() };
}

test("an undone commit's Change-Id goes to its edits under any subject, and not to other work", async () => {
  const { repo, id } = await withChange();
  await repo.ok('undo');
  await repo.change('list: begin better', { list: lines({ 2: 'top', 3: 'more' }) });
  expect(repo.changeId()).toBe(id);
  await repo.ok('undo');
  repo.git('reset', '-q', '--hard');
  await repo.change('list: edit the end', { list: lines({ 19: 'end' }) });
  expect(repo.changeId()).not.toBe(id);
});

test('after two commits are undone, the next one is the lower again', async () => {
  const { repo } = await withChange();
  const lower = repo.message();
  await repo.change('list: edit the end', { list: lines({ 2: 'top', 19: 'end' }) }, '--new');
  await repo.ok('undo');
  await repo.ok('undo');
  await repo.ok('change', '-q');
  expect(repo.message()).toBe(lower);
});

test.each(['change', 'reword'])(
  '%s does not start from a draft of a message that has changed since',
  async (command) => {
    const { repo, id } = await withChange();
    const failing = { env: { GIT_EDITOR: `sh -c 'echo "list: a draft" >"$0"; exit 1'` } };
    expect((await repo.gcr(command, failing)).stderr).toContain('Your text is saved');
    repo.git('commit', '-q', '--amend', '--no-verify', '-m', `list: a reviewer's words\n\nChange-Id: ${id}`);
    await repo.ok(command, { env: { GIT_EDITOR: `sh -c 'cp "$0" .git/shown'` } });
    expect(repo.subjects()).toEqual(["list: a reviewer's words"]);
    expect(repo.read('.git/shown')).toMatch(/^# +list: a draft$/m);
  },
);

test.each(['2a break', '2s/pick/edit/'])(
  'a commit is split at a stop (%s), and the one below is left alone',
  async (step) => {
    const { repo } = await withChange();
    const lower = repo.hash();
    await repo.change('all: add two', { a: 'a\n', b: 'b\n' }, '--new');
    await repo.gcr('rebase-work', { env: { GIT_SEQUENCE_EDITOR: `sed -i.bak '${step.replace('a ', 'a\\\n')}'` } });
    repo.git('reset', '-q', 'HEAD^');
    await repo.change('a: add', { a: 'a\n' });
    repo.stage({ b: 'b\n' });
    expect((await repo.gcr('change', '-m', 'b: add')).stderr).toContain("'gcr change --new -m MESSAGE'");
    await repo.ok('change', '--new', '-m', 'b: add');
    expect([repo.subjects(lower), repo.hash('HEAD~2')]).toEqual([['a: add', 'b: add'], lower]);
  },
);

test('--into does not carry an edit to a new file that has the old name of the edited one', async () => {
  const { repo } = newWorld().project();
  await repo.change('a: add', { a: lines({}, 40) }, 'work');
  repo.git('mv', 'a', 'b');
  await repo.ok('change', '--new', '-m', 'a: rename');
  const top = await repo.change('a: add again', { a: lines({ 40: 'last' }, 40) }, '--new');
  repo.stage({ a: lines({ 5: 'five', 40: 'last' }, 40) });
  expect([(await repo.gcr('change', '--into', 'HEAD~2', '-q')).status, repo.hash()]).toEqual([1, top]);
});

test('a new branch keeps its upstream when a post-checkout hook fails', async () => {
  const { repo } = newWorld().project();
  repo.hook('post-checkout', 'exit 2');
  expect((await repo.gcr('change', 'fix')).status).toBe(1);
  expect(repo.git('rev-parse', '--abbrev-ref', 'fix@{upstream}')).toBe('origin/main');
});

test('a fixup below a merge is not sent to --fold, which cannot work', async () => {
  const { repo, upstream } = newWorld().project();
  await repo.change('a: add', { a: 'a\n' }, 'work');
  repo.commit('fixup! a: add', { a: 'aa\n' });
  upstream.commit('b: add', { b: 'b\n' });
  repo.git('pull', '-q', '--no-rebase');
  const { stderr } = await repo.gcr('mail', 'HEAD');
  expect([stderr.includes('--fold'), stderr.includes('gcr sync')]).toEqual([false, true]);
});

test("a closing brace in common, and the old line left in the editor, do not pass an undone commit's id on", async () => {
  const { repo } = newWorld().project({ f: '' });
  await repo.ok('change', 'work');
  await repo.change('f: add one', { f: 'one {\n}\n' });
  const id = repo.changeId();
  await repo.ok('undo');
  repo.stage({ f: 'other {\n}\n' });
  await repo.ok('change', { env: { GIT_EDITOR: 'sed -i.bak 1s/one/other/' } });
  expect([repo.subjects(), repo.changeId()]).toEqual([['f: add other'], expect.not.stringContaining(id)]);
});
