import { expect, test } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { newGitHub } from '../support/github-story.ts';
import { newWorld } from '../support/story.ts';

const CHECK = ['check', '--offline', '--only', 'message'];
const rulesIn = ({ stdout }) => JSON.parse(stdout).findings.map(({ rule }) => rule);

test('a misplaced trailer and a wide body fail, and --fix mends both', async () => {
  const { repo } = newWorld().project({}, 'body-width: 40\n');
  repo.git('config', 'gcr.trailer.Bug', 'required T\\d+');
  repo.commit('Reset the timer\n\nBug: T1\n\nThe timer was never reset after a request.', { 'a.txt': '1' });
  const before = await repo.gcr(...CHECK, '--json');
  expect([before.status, rulesIn(before)]).toEqual([1, ['message/project-trailers', 'message/line-length']]);
  expect((await repo.gcr(...CHECK, '--fix')).status).toBe(0);
  expect(repo.git('log', '-1', '--format=%B')).toContain('after a\nrequest.\n\nBug: T1');
});

test("Go's form elsewhere keeps a sign-off, and does not ask Go's tracker", async () => {
  const { repo } = newWorld().project({}, 'profile: go\n');
  repo.commit('a: reset the timer\n\nIt ran on after a request.\n\nFixes #1\n\nSigned-off-by: A <a@e.com>', {
    'a/a': '1',
  });
  const result = await repo.gcr('check', '--only', 'message,issue', '--json');
  expect([result.status, rulesIn(result)]).toEqual([0, []]);
  expect(result.stdout + result.stderr).not.toContain('golang/go');
});

test('a mistyped key and an unknown rule are warned of once, and stop nothing', async () => {
  const { repo } = newWorld().project(
    {},
    'subjet-width: 20\nrule.message/prefx: off\nrule.future/rule: loud\ngithub: x\n',
  );
  repo.commit('Reset the timer after each request\nNow.', { 'a.txt': '1' });
  const { status, stderr } = await repo.gcr(...CHECK, '--fix');
  expect(status).toBe(0);
  expect(stderr.replace(/\s+/g, ' ').match(/Did you mean \S+|'future\/rule'|github/g)).toEqual([
    'Did you mean subject-width?',
    'Did you mean message/prefix?',
    "'future/rule'",
  ]);
  expect((await repo.gcr('doctor')).stderr).toMatch(/subjet-width.*message\/prefx/s);
});

test('the diff, staged or committed, tells whether a change needs a body', async () => {
  const { upstream, repo } = newWorld().project();
  const source = (comment, value) => ({ 'a/a.go': `package a\n\n// ${comment}\nvar x = 1\n\nvar y = ${value}\n` });
  upstream.commit('a: add', source('Old.', 1));
  repo.git('pull', '-q');
  const notes = async (...args) => rulesIn(await repo.gcr(...CHECK, '--json', ...args));
  repo.commit('a: fix the wording', source('New.', 1));
  expect(await notes()).toEqual([]);
  repo.stage(source('New.', 2));
  repo.write({ MSG: 'a: fix a crash on a comment\n' });
  expect(await notes('--message', 'MSG')).toEqual(['message/body', 'message/issue-missing']);
  repo.git('commit', '-q', '-F', 'MSG');
  expect(await notes()).toEqual(['message/body', 'message/issue-missing']);
});

test('the editor says what the project asks for, and a broken pattern costs no commit', async () => {
  const world = newWorld();
  const { repo } = world.project({}, 'body-width: 75\nsignoff: required\ntrailer.Bug: required T\\d+\n');
  const shown = useEditor(world, 'Reset the timer\n\nBug: T1\n');
  repo.stage({ 'a.txt': '1' });
  await repo.ok('change', '-s', 'work');
  expect(shown()).toMatch(/75 columns.*'Bug: T\\d\+' in the last paragraph.*gcr change -s/s);
  expect(rulesIn(await repo.ok(...CHECK, '--json'))).toEqual([]);

  repo.git('config', 'gcr.subject-pattern', '(');
  repo.stage({ 'b.txt': '1' });
  expect((await repo.ok('change', '--new')).stderr).toContain('gcr.subject-pattern');
  expect(repo.subjects()).toHaveLength(2);
});

test('a draft from the title of an issue passes the prefix rule', async () => {
  const world = newWorld();
  const { repo } = world.project({}, 'issuerepo: golang/go\n');
  (await newGitHub(world)).addIssue('golang/go', 1, { title: 'x/net/html/atom: add a name', labels: ['NeedsFix'] });
  useEditor(world, (text) => `${text}\n`);
  repo.stage({ 'html/atom/names.txt': '1' });
  await repo.ok('change', '--issue', '1', 'work');
  expect(repo.subjects()).toEqual(['html/atom: add a name']);
  expect(rulesIn(await repo.ok(...CHECK, '--json'))).not.toContain('message/prefix');
});

test("a project's broken pattern names a way to go on", async () => {
  const { repo } = newWorld().project({}, 'trailer.Bug: required (\n');
  repo.commit('Reset the timer', { 'a.txt': '1' });
  expect((await repo.gcr('check', '--offline')).stderr).toContain('--skip message');
  await repo.ok('check', '--offline', '--skip', 'message');
});
