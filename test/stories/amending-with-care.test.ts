import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { newWorld } from '../support/story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';
import { lines } from '../support/world.ts';

async function withStack() {
  const world = newWorld();
  const { repo, upstream } = world.project({ f: lines(), g: lines() });
  await repo.change('f: edit', { f: lines({ 2: 'lower' }) }, 'work');
  await repo.change('g: edit', { g: lines({ 2: 'upper' }) }, '--new');
  return { world, repo, upstream };
}

test('each -m is a paragraph', async () => {
  const { repo } = newWorld().project();
  await repo.change('f: add', { f: '' }, '-m', 'It was missing.');
  expect(repo.message()).toMatch(/^f: add\n\nIt was missing.\n\nChange-Id: /);
});

test('with nothing staged no change is made, unless -y stages the edits or it is meant to be empty', async () => {
  const { repo } = newWorld().project();
  repo.write({ README: 'edited\n', loose: '' });
  const refused = await repo.gcr('change', '-m', 'all: edit');
  expect(refused.status).toBe(1);
  expect(refused.stderr).toMatch(/README[\s\S]*loose[\s\S]*gcr change -a/);
  expect(repo.subjects()).toEqual([]);
  await repo.ok('change', '-y', '-m', 'all: edit');
  expect(repo.status()).toBe('?? loose');
  expect((await repo.gcr('change', '--new', '-a', '-m', 'all: nothing')).status).toBe(1);
  await repo.ok('change', '--new', '--allow-empty', '-m', 'all: nothing');
  expect(repo.subjects()).toEqual(['all: edit', 'all: nothing']);
});

test('a script may open a change before it has any edit', async () => {
  const { repo } = newWorld().project();
  expect((await repo.ok('change', '-m', 'all: edit')).stderr).toContain('starts empty');
  expect(repo.subjects()).toEqual(['all: edit']);
});

test.skipIf(!hasTerminal)('a terminal is offered the edited files, then the new ones', async () => {
  const { repo } = newWorld().project();
  repo.write({ README: 'edited\n', 'a/*': '' });
  const steps = [
    ['1 edited file?', KEY.enter],
    ['1 new file?', `y${KEY.enter}`],
  ];
  expect((await onTerminal(repo, ['change', '-m', 'all: edit'], ...steps)).status).toBe(0);
  expect([repo.subjects(), repo.status()]).toEqual([['all: edit'], '']);
});

test.skipIf(!hasTerminal)('leaving the editor without saving commits nothing, and keeps earlier text', async () => {
  const world = newWorld();
  const { repo } = world.project();
  await repo.change('f: add', { f: '' });
  await repo.ok('undo');
  world.env.GIT_EDITOR = world.script('quit', '');
  expect((await onTerminal(repo, ['change'])).screen).toContain('was not saved');
  expect(repo.subjects()).toEqual([]);
  useEditor(world, (text) => text);
  await onTerminal(repo, ['change']);
  expect(repo.subjects()).toEqual(['f: add']);
});

test.each([
  ['change', '--into', 'HEAD'],
  ['reword', 'HEAD'],
])('a checkout while %s has the editor open changes no branch, and the text is kept', async (...args) => {
  const { world, repo } = await withStack();
  repo.git('branch', 'other');
  const before = repo.state().refs;
  const editor = world.script('wanderer', 'sed -i.bak "s/g: edit/g: typed/" "$1" && git checkout -q other');
  const { stderr } = await repo.gcr(...args, { env: { GIT_EDITOR: editor } });
  expect(stderr).toContain("'git checkout work'");
  expect(repo.state().refs).toBe(before);
  repo.git('checkout', '-q', 'work');
  await repo.ok(...args);
  expect(repo.subjects()).toEqual(['f: edit', 'g: typed']);
});

test('at an edit stop change amends, and one undo reverses the whole rebase', async () => {
  const { repo } = await withStack();
  const [head, id] = [repo.hash(), repo.changeId('HEAD~')];
  await repo.ok('rebase-work', { env: { GIT_SEQUENCE_EDITOR: 'sed -i.bak 1s/pick/edit/' } });
  repo.write({ f: lines({ 2: 'lower', 9: 'more' }) });
  expect((await repo.ok('change', '-a', '-q')).stderr).not.toContain('detached');
  repo.git('rebase', '--continue');
  expect([repo.subjects(), repo.changeId('HEAD~')]).toEqual([['f: edit', 'g: edit'], id]);
  expect(repo.git('show', 'HEAD~:f')).toContain('more');
  await repo.ok('undo');
  expect(repo.hash()).toBe(head);
});

test('a commit that is being split is not amended into the change below', async () => {
  const { repo } = await withStack();
  const lower = repo.hash('HEAD~');
  await repo.ok('rebase-work', { env: { GIT_SEQUENCE_EDITOR: 'sed -i.bak 2s/pick/edit/' } });
  repo.git('reset', '-q', 'HEAD^');
  await repo.ok('change', '-a', '-m', 'g: first half');
  expect([repo.subjects(), repo.hash('HEAD~')]).toEqual([['f: edit', 'g: first half'], lower]);
});

test.each([true, false])('-a leaves out a submodule that a sync left behind (fetched: %s)', async (fetched) => {
  const world = newWorld();
  const { repo, upstream } = world.project();
  repo.git('config', '--global', 'protocol.file.allow', 'always');
  repo.git('config', 'fetch.recurseSubmodules', 'no');
  const library = world.folder('library');
  library.git('init', '-q');
  library.commit('one');
  upstream.git('submodule', 'add', library.path, 'lib');
  upstream.commit('lib: add');
  await repo.ok('sync');
  repo.git('submodule', 'update', '--init');
  await repo.change('f: add', { f: '1\n' }, 'work');
  library.commit('two');
  upstream.git('-C', 'lib', 'pull', '-q');
  upstream.git('commit', '-qam', 'lib: move');
  await repo.ok('sync');
  if (fetched) repo.git('-C', 'lib', 'fetch', '-q');

  repo.write({ f: '2\n' });
  expect((await repo.ok('change', '-a', '-q')).stderr).toContain('git submodule update');
  expect([repo.hash('HEAD:lib'), repo.git('show', 'HEAD:f')]).toEqual([library.hash(), '2']);
  library.commit('three');
  repo.git('-C', 'lib', 'pull', '-q', 'origin', 'main');
  await repo.ok('change', '-a', '-q');
  expect(repo.hash('HEAD:lib')).toBe(library.hash());
});

test("--into and reword ask another's hooks", async () => {
  const { world, repo } = await withStack();
  repo.hook('pre-commit', '! git diff --cached | grep secret');
  repo.hook('commit-msg', '! grep secret "$1"');
  repo.write({ f: lines({ 2: 'secret' }) });
  const before = repo.state();
  expect((await repo.gcr('change', '--into', 'HEAD~', '-a', '-q')).stderr).toContain('pre-commit hook refused');
  useEditor(world, 'f: tell the secret\n');
  expect((await repo.gcr('reword', 'HEAD')).stderr).toContain('commit-msg hook refused');
  expect(repo.state()).toEqual(before);
  await repo.ok('change', '--into', 'HEAD~', '-a', '-q', '--no-verify');
});

test('with a hook in git config, git is not told to skip hooks', async () => {
  const { world, repo } = await withStack();
  repo.git('config', 'hook.scan.event', 'pre-commit');
  repo.git('config', 'hook.scan.command', world.script('scan', 'echo found a secret; exit 1'));
  const runsThem = (await repo.run('git', ['hook', 'run', 'pre-commit'])).all.includes('found a secret');
  repo.stage({ g: 'secret\n' });
  const { status, stderr } = await repo.gcr('change', '-v', '--into', 'HEAD', '-q');
  expect(stderr).toContain('git commit');
  expect(stderr).not.toContain('--no-verify');
  expect(status).toBe(runsThem ? 1 : 0);
});

test('--into takes notes and, under rebase.updateRefs, branches along', async () => {
  const { repo } = await withStack();
  repo.git('config', 'notes.rewriteRef', 'refs/notes/commits');
  repo.git('config', 'rebase.updateRefs', 'true');
  repo.git('notes', 'add', '-m', 'tested', 'HEAD');
  repo.git('branch', 'lower', 'HEAD~');
  await repo.amend({ f: lines({ 2: 'better' }) }, '--into', 'HEAD~');
  expect([repo.git('notes', 'show'), repo.hash('lower')]).toEqual(['tested', repo.hash('HEAD~')]);
});

test('--into refuses edits that would silently stay out of the stack', async () => {
  const { repo } = await withStack();
  repo.stage({ g: lines() });
  const before = repo.state();
  expect((await repo.gcr('change', '--into', 'HEAD~', '-q')).status).toBe(1);
  expect(repo.state()).toEqual(before);
});

test('a large file is formatted when it is edited, and not by each later amend', async () => {
  const world = newWorld();
  const { repo } = world.project();
  const large = `package a\n\n${'// filler filler filler\n'.repeat(50_000)}`;
  await repo.change('a: generate', { 'a/large.go': large }, 'work');
  const gofmt = execFileSync('sh', ['-c', 'command -v gofmt'], { encoding: 'utf8' }).trim();
  world.script('gofmt', `echo run >>"${repo.path}/.git/runs"; exec "${gofmt}" "$@"`);
  repo.write({ '.git/runs': '', 'a/large.go': large, README: 'edited\n' });
  await repo.ok('change', '-a', '-q');
  expect(repo.read('.git/runs')).toBe('');
  repo.write({ 'a/large.go': `${large}var  x int\n` });
  expect((await repo.gcr('change', '-a', '-q')).stderr).toContain('gofmt needs to format');
  expect(repo.read('.git/runs')).not.toBe('');
});

test('a large file is judged in a first commit too', async () => {
  const { repo } = newWorld().project();
  await repo.ok('hooks');
  repo.git('checkout', '-q', '--orphan', 'first');
  const large = `package a\n\n${'// filler filler filler\n'.repeat(50_000)}`;
  const commit = (text) => {
    repo.write({ 'a/large.go': text });
    repo.git('add', '-A');
    repo.git('commit', '-qm', 'a: generate');
  };
  expect(() => commit(`${large}var  x int\n`)).toThrow(/needs to format/);
  commit(large);
  expect(repo.git('log', '--format=%s')).toBe('a: generate');
});
