import { expect, test } from 'vitest';
import { goProject } from '../support/go-project.ts';
import { hasGo } from '../support/go-tools.ts';
import { hasTerminal, onTerminal } from '../support/terminal.ts';

const OFFLINE = ['--skip', 'build,issue,cla,account'];

/** The upstream has no commit by this user, so notes are shown. */
function newcomersProject(files?) {
  const repo = goProject(files);
  repo.git('config', 'user.email', 'newcomer@example.com');
  return repo;
}

test('a subject with several faults is quoted once, with one corrected subject', async () => {
  const repo = goProject({ 'cache/notes.txt': 'a\n' });
  repo.commit('Cache: Use a read lock.', { 'cache/notes.txt': 'b\n' });
  const { stdout } = await repo.gcr('check', '--offline', '--only', 'message');
  expect(stdout.match(/read lock/g)).toHaveLength(2);
  expect(stdout).toContain(`fix: Write 'cache: use a read lock'.\n`);
});

test('a rule that is asked for and is off says how to turn it on', async () => {
  const repo = goProject();
  repo.commit('p: add', { 'p/a.go': 'package p\n\nvar a interface{}\n' });
  repo.git('config', 'gcr.profile', 'generic');
  const { stderr } = await repo.gcr('check', '--only', 'go/any');
  expect(stderr).toContain("go/any is off here. 'git config gcr.rule.go.any warning' turns it on.");
  repo.git('config', 'gcr.rule.go.any', 'warning');
  const again = await repo.gcr('check', '--only', 'go/any');
  expect(again.stdout).toContain('[go/any]');
  expect(again.stderr).not.toContain('is off');
});

test('the same finding in many places is told once', async () => {
  const repo = goProject();
  repo.commit('p: add', { 'p/a.go': 'package p\n\nvar a interface{}\n\nvar b interface{}\n' });
  const { stdout } = await repo.gcr('check', '--offline', '--only', 'go/any');
  expect(stdout.match(/fix:/g)).toHaveLength(1);
  expect(stdout).toContain('also: p/a.go:5:7');
});

test.skipIf(!hasGo || !hasTerminal)('a first change fits a screen of 80 by 24', async () => {
  const repo = newcomersProject({ 'cache/cache.go': 'package cache\n' });
  const code = 'package cache\n\n//returns the size\nfunc Len() int {\n\treturn  0\n}\n\nfunc Cap() int { return 1 }\n';
  repo.commit('Added Len method.', { 'cache/cache.go': code });
  const lines = (await onTerminal(repo, ['check', ...OFFLINE])).screen.trimEnd().split('\n');
  expect(lines.length).toBeLessThan(24);
  expect(lines.filter((line) => line.length > 80)).toEqual([]);
});

test('mail shows a note once', async () => {
  const repo = newcomersProject();
  repo.git('config', 'gcr.rule.go.any', 'note');
  repo.commit('Add.', { 'p/a.go': 'package p\n\nvar a interface{}\n' });
  expect((await repo.gcr('mail', ...OFFLINE)).stderr).toContain('go/any');
  repo.git('commit', '-q', '--amend', '-m', 'Add a.');
  const { stderr } = await repo.gcr('mail', ...OFFLINE);
  expect([stderr.includes('go/any'), stderr.includes('message/prefix')]).toEqual([false, true]);
  expect((await repo.gcr('check', ...OFFLINE)).stdout).toContain('go/any');
});

test('a mail that errors stop still says what was not checked', async () => {
  const repo = newcomersProject();
  repo.commit('Add.', { 'p/a.go': 'package p\n' });
  const { status, stderr } = await repo.gcr('mail', '--skip=cla,account,issue', '--budget=0.001');
  expect([status, stderr]).toEqual([1, expect.stringMatching(/not checked \(.*build.*nothing was mailed/s)]);
});

test('a note is shown to a regular only when its rule is named', async () => {
  const repo = goProject();
  repo.commit('p: add', { 'p/a.go': 'package p\n\nvar a interface{}\n' });
  repo.git('config', 'gcr.rule.go.any', 'note');
  expect((await repo.gcr('check', '--offline', '--only', 'go')).stdout).not.toContain('[go/any]');
  expect((await repo.gcr('check', '--only', 'go/any')).stdout).toContain('[go/any]');
});
