import { expect, test } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { newGitHub } from '../support/github-story.ts';
import { newWorld } from '../support/story.ts';

function start(files = {}, cfg?) {
  const world = newWorld();
  return { world, ...world.project(files, cfg) };
}

test('the first change commits on a new branch, and later ones amend under the same Change-Id', async () => {
  const { repo } = start();
  await repo.change('a: add a file', { 'a/f': '1\n' }, 'work');
  const id = repo.changeId();
  expect(id).toMatch(/^I[0-9a-f]{40}$/);
  expect(repo.git('rev-parse', '--abbrev-ref', 'HEAD', '@{u}')).toBe('work\norigin/main');

  repo.write({ 'a/f': '2\n' });
  await repo.ok('change', '-a', '-q');
  await repo.ok('change', '-m', 'a: say it better');
  expect(repo.subjects()).toEqual(['a: say it better']);
  expect(repo.git('show', 'HEAD:a/f')).toBe('2');
  expect(repo.changeId()).toBe(id);

  await repo.ok('change', '--new-id', '-q');
  expect(repo.changeId()).not.toBe(id);
});

test('the id survives being deleted in the editor, or having text typed below it', async () => {
  const { world, repo } = start();
  await repo.change('a: add a file', { 'a/f': '1\n' });
  const id = repo.changeId();
  useEditor(world, (text) => text.replace(/Change-Id.*/, 'Why.'));
  await repo.ok('change');
  useEditor(world, (text) => `${text}\nMore.\n`);
  await repo.ok('change');
  expect(repo.message()).toBe(`a: add a file\n\nWhy.\n\nMore.\n\nChange-Id: ${id}`);
});

test('a new message opens with a prefix and a reminder, and is not committed unedited', async () => {
  const { world, repo } = start();
  repo.stage({ 'http2/frame.txt': 'x\n' });
  const shown = useEditor(world, (text) => text);
  const result = await repo.gcr('change');
  expect(shown()).toMatch(/^http2: \n\n# Write it like this[\s\S]*Fixes golang\/go#123[\s\S]*http2\/frame.txt/);
  expect(result.status).toBe(1);
  expect(repo.subjects()).toEqual([]);
});

test('text that a hook refuses is there the next time', async () => {
  const { world, repo } = start();
  repo.hook('commit-msg', 'test -f ok || { echo not yet >&2; exit 1; }');
  repo.stage({ 'a/f': '1\n' });
  useEditor(world, 'a: keep my words\n\nThey took long to write.\n');
  const refused = await repo.gcr('change');
  expect(refused.status).toBe(1);
  expect(refused.stderr).toMatch(/not yet[\s\S]*Your text is saved/);

  repo.write({ ok: '' });
  useEditor(world, (text) => text);
  await repo.ok('change');
  expect(repo.message()).toContain('They took long to write.');
});

test('text given with -m outlives a gofmt refusal', async () => {
  const { repo } = start();
  repo.stage({ 'a/a.go': 'package a\nfunc  F() {}\n' });
  expect((await repo.gcr('change', '-m', 'a: add F')).stderr).toContain('gcr gofmt');
  await repo.ok('gofmt');
  await repo.ok('change', '-q');
  expect(repo.subjects()).toEqual(['a: add F']);
});

test('commit.verbose, core.commentChar and commit.template are honoured', async () => {
  const { world, repo } = start();
  world.folder('home').write({ template: 'a: \n\n; Say why.\nTested: no\n' });
  for (const [key, value] of Object.entries({
    'commit.verbose': 'true',
    'core.commentChar': ';',
    'commit.template': '~/template',
  }))
    repo.git('config', key, value);
  repo.stage({ 'a/f': 'secret line\n' });
  const shown = useEditor(world, (text) => text.replace('a: ', 'a: add f\n\n#1 in the list.'));
  await repo.ok('change');
  expect(shown()).toMatch(/; Say why\.[\s\S]*\+secret line/);
  expect(repo.message()).toBe(`a: add f\n\n#1 in the list.\n\nTested: no\nChange-Id: ${repo.changeId()}`);
});

test('commit.cleanup=whitespace keeps lines that look like comments, but not the help', async () => {
  const { world, repo } = start();
  repo.git('config', 'commit.cleanup', 'whitespace');
  repo.stage({ 'a/f': '1\n' });
  useEditor(world, (text) => text.replace('a: ', 'a: add f\n\n# go test'));
  await repo.ok('change');
  expect(repo.message()).toBe(`a: add f\n\n# go test\n\nChange-Id: ${repo.changeId()}`);
});

test('a line that begins with # survives the editor', async () => {
  const { world, repo } = start();
  await repo.change('a: add f\n\n#include is needed.', { 'a/f': '1\n' });
  useEditor(world, (text) => text.replace('add f', 'add g'));
  await repo.ok('change');
  expect(repo.message()).toContain('a: add g\n\n#include is needed.');
});

test('without a terminal it does not start an editor that would wait', async () => {
  const { repo } = start();
  repo.stage({ 'a/f': '1\n' });
  const result = await repo.gcr('change', { env: { GIT_EDITOR: 'vim', TERM: 'xterm' } });
  expect(result.status).toBe(1);
  expect(result.stderr).toContain('Give the message with -m');
});

test('a bad message is committed, and the findings come at once', async () => {
  const { repo } = start();
  repo.stage({ 'a/f': '1\n' });
  expect((await repo.ok('change', '-m', 'Fixed it.')).stderr).toMatch(/\[message\/prefix, .*fix: Write 'a: fix it'/s);
});

test('--issue shows the verdict and starts the message from the issue', async () => {
  const { world, repo } = start();
  const github = await newGitHub(world);
  github.addIssue('golang/go', 4242, { title: 'http2: reject oversized frames', labels: ['NeedsFix'] });
  repo.stage({ 'http2/f': '1\n' });
  const quit = await repo.gcr('change', '--issue', '4242', { env: { GIT_EDITOR: world.script('quit', '') } });
  expect([quit.status, repo.subjects()]).toEqual([1, []]);
  expect((await repo.ok('change', '--issue', '4242', 'work')).stderr).toMatch(/agreed/i);
  expect(repo.message()).toMatch(/^http2: reject oversized frames\n\nFixes golang\/go#4242\n\nChange-Id/);
});

test('on a stack it names the flags; --into folds lower down and --new adds on top', async () => {
  const { repo } = start();
  await repo.change('a: one', { 'a/one': '1\n' }, 'work');
  await repo.change('a: two', { 'a/two': '2\n' }, '--new');
  const ids = [repo.changeId('HEAD~1'), repo.changeId()];
  repo.stage({ 'a/one': 'better\n' });
  repo.write({ 'a/two': 'unstaged\n' });
  const asked = await repo.gcr('change', '-q');
  expect(asked.status).toBe(1);
  expect(asked.stderr).toMatch(/--into[\s\S]*--new/);

  await repo.ok('change', '--into', 'HEAD~1', '-q');
  expect(repo.git('show', 'HEAD~1:a/one')).toBe('better');
  expect([repo.changeId('HEAD~1'), repo.changeId()]).toEqual(ids);
  expect(repo.status()).toBe(' M a/two');
});

test('--into changes nothing when the edits depend on a later commit', async () => {
  const { repo } = start();
  await repo.change('a: one', { 'a/f': '1\n' }, 'work');
  await repo.change('a: two', { 'a/f': '2\n' }, '--new');
  repo.stage({ 'a/f': '3\n' });
  const before = repo.state();
  expect((await repo.gcr('change', '--into', 'HEAD~1', '-q')).stderr).toContain('nothing was changed');
  expect(repo.state()).toEqual(before);
});

test('reword edits several messages and leaves the index and the files alone', async () => {
  const { world, repo } = start();
  await repo.change('a: one', { 'a/one': '1\n' }, 'work');
  await repo.change('a: two', { 'a/two': '2\n' }, '--new');
  repo.stage({ 'a/one': 'staged\n' });
  const ids = [repo.changeId('HEAD~1'), repo.changeId()];

  useEditor(world, (text) => text.replace('a: one', 'a: first').replace(/^====.*/m, ''));
  expect((await repo.gcr('reword')).stderr).toMatch(/==== lines were changed[\s\S]*Your text is saved/);
  const shown = useEditor(world, `==== ${ids[1].slice(0, 12)}\na: second\n==== ${ids[0].slice(0, 12)}\na: first\n`);
  await repo.ok('reword');
  expect(shown()).toContain('a: first');
  expect(repo.subjects()).toEqual(['a: first', 'a: second']);
  expect([repo.changeId('HEAD~1'), repo.changeId()]).toEqual(ids);
  expect(repo.status()).toBe('M  a/one');
});

test('rebase-work reorders on the branchpoint, and can be undone', async () => {
  const { repo, upstream } = start();
  await repo.change('a: one', { 'a/one': '1\n' }, 'work');
  const top = await repo.change('a: two', { 'a/two': '2\n' }, '--new');
  upstream.commit('b: newer', { b: '' });
  repo.git('fetch');
  await repo.ok('rebase-work', { env: { GIT_SEQUENCE_EDITOR: "sed -i.old -e '1h;1d;2G'" } });
  expect(repo.subjects()).toEqual(['a: two', 'a: one']);
  expect(repo.git('ls-files', 'b')).toBe('');
  await repo.ok('undo');
  expect(repo.hash()).toBe(top);
});

test('amending does not garble a message where commits are set to a legacy encoding', async () => {
  const { repo } = start();
  repo.git('config', 'i18n.commitEncoding', 'ISO-8859-1');
  repo.git('config', 'i18n.logOutputEncoding', 'UTF-8');
  await repo.change('a: add café', { a: '1' }, 'work');
  await repo.amend({ a: '2' });
  expect(repo.subjects()).toEqual(['a: add café']);
});

test('where the remote is GitHub, a number is a pull request', async () => {
  const { repo, upstream } = start({}, '');
  const proposed = upstream.git('commit-tree', '-p', 'HEAD', '-m', 'a: proposed', 'HEAD^{tree}');
  upstream.git('update-ref', 'refs/pull/7/head', proposed);
  repo.git('remote', 'set-url', 'origin', 'https://github.com/someone/thing');
  repo.git('config', `url.${upstream.path}.insteadOf`, 'https://github.com/someone/thing');
  expect((await repo.gcr('change', '7/2')).stderr).toContain('no patch sets');
  await repo.ok('change', '7');
  expect(repo.hash()).toBe(proposed);
});
