import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { faults } from '../support/proxy.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { GCR, NOWHERE } from '../support/world.ts';

const ONE_ERROR = /^error: .*\n(?: {2}.*\n)*next: .*\n(?: {6}.*\n)*$/;
const PUSH = /^POST .*git-receive-pack/;

test.each([
  ['an unknown option', ['-o', 'nonsense'], /does not accept an option[\s\S]*without that option/],
  ['an unknown label', ['-trybot'], /may not cast that vote/],
  ['a vote out of reach', ['--label', 'Code-Review+2'], /may not cast that vote/],
  ['an unknown address', ['-r', 'nobody@nowhere.example'], /reviewer is not known/],
  ['contradicting options', ['-wip', '-o', 'ready'], /contradict/],
  ['a bad base', ['-o', `base=${'1'.repeat(40)}`], /base or merged option/],
])('%s gets a cause and a next command', async (_, flags, expected) => {
  const { repo } = await contributor();
  repo.commit('a: add', { 'a/f': '' });
  const before = repo.state();
  const { status, stderr } = await repo.gcr('mail', '-no-verify', ...flags);
  expect(stderr).toMatch(expected);
  expect(stderr).toMatch(ONE_ERROR);
  expect([status, repo.state()]).toEqual([1, before]);
});

test.each(['http', 'ssh'])("the server's own refusals are explained over %s", async (via) => {
  const { repo, project } = await contributor({ via });
  const mail = async () => (await repo.gcr('mail', '-no-verify')).stderr;
  await repo.change('a: add', { 'a/f': '' });
  await repo.ok('change', '-q', { env: { GIT_COMMITTER_EMAIL: 'stranger@example.org' } });
  expect(await mail()).toMatch(/address is not one of your Gerrit account's[\s\S]*stranger@example.org/);

  await repo.ok('change', '-q');
  await gerrit.api('PUT', `/projects/${project}/config`, { use_signed_off_by: 'TRUE' });
  expect(await mail()).toContain('gcr change -q -s');

  await gerrit.grant(project, 'refs/for/*', 'push', 'global:Registered-Users', { action: 'BLOCK' });
  expect(await mail()).toMatch(/may not (?:upload to this project|create changes)/);
});

test('wrong credentials give one message, change nothing and print no secret', async () => {
  const { repo, world, user } = await contributor();
  const stored = `${gerrit.url.replace('//', `//${user.username}:wrong-secret@`)}\n`;
  writeFileSync(join(world.home, '.git-credentials'), stored);
  await repo.change('a: add', { 'a/f': '' });
  const before = repo.state();
  const { status, stderr } = await repo.gcr('mail');
  expect(stderr).toMatch(ONE_ERROR);
  expect([status, repo.state()]).toEqual([1, before]);
  expect((await repo.gcr('mail', '-v', '-v')).all).not.toContain('wrong-secret');
});

test('with the server down, mail and sync give one message, and pending the local half', async () => {
  const { repo } = await contributor({ files: { 'codereview.cfg': 'gerrit: on\n' } });
  repo.git('remote', 'set-url', 'origin', `${NOWHERE.replace('//', '//ann:url-secret@')}/project`);
  await repo.change('a: add', { 'a/f': '' });
  const before = repo.state();
  for (const command of ['mail', 'sync']) {
    const { status, stderr } = await repo.gcr(command, '-y');
    expect(stderr).toMatch(ONE_ERROR);
    expect([status, repo.state()]).toEqual([1, before]);
    expect((await repo.gcr(command, '-v', '-v')).all).not.toContain('url-secret');
  }
  const { stdout, stderr } = await repo.ok('pending');
  expect(stdout).toContain('a: add');
  expect(stderr).toMatch(/^warning: .*only the local half.*\n$/);
});

test('when only REST is down, the mail goes and says that the guard could not run', async () => {
  const { repo, proxy, changes } = await contributor({ via: 'proxy' });
  const first = await repo.change('a: add', { 'a/f': '1' });
  await repo.ok('mail');
  await repo.amend({ 'a/f': '2' });
  proxy.inject(faults.loginPage, /\/changes\//);
  expect((await repo.ok('mail')).stderr).toContain('guard could not run');
  repo.git('reset', '-q', '--hard', first);
  await repo.ok('mail');
  expect((await changes())[0].current_revision_number).toBe(3);
});

test('a push whose reply is lost is looked up, not repeated', async () => {
  const { repo, proxy, changes } = await contributor({ via: 'proxy' });
  await repo.change('a: add', { 'a/f': '1' }, 'work');
  proxy.inject(faults.closeAfterReply, /^GET .*receive-pack/);
  proxy.inject(faults.loseReply, PUSH);
  expect((await repo.ok('mail')).stdout).toMatch(/^New change/);
  expect(proxy.requests.filter(({ method, url }) => PUSH.test(`${method} ${url}`))).toHaveLength(1);
  expect([await changes(), repo.hash('work.mailed')]).toMatchObject([[{}], repo.hash()]);
});

test.each([
  ['a reset', faults.reset],
  ['503', faults.status(503)],
  ['429', faults.status(429)],
])('after %s, a fetch is tried again and a push is left to the user', async (_, fault) => {
  const { repo, proxy, project, changes } = await contributor({ via: 'proxy' });
  await repo.change('a: add', { 'a/f': '1' });
  await gerrit.land(project, 'b: add', { b: 'b' });
  proxy.inject(fault, /git-upload-pack/, 1);
  await repo.ok('sync');
  expect(repo.read('b')).toBe('b');
  proxy.inject(fault, PUSH);
  expect((await repo.gcr('mail', '-no-verify')).stderr).toMatch(/busy or the connection was lost[\s\S]*gcr mail/);
  proxy.heal();
  await repo.ok('mail');
  expect(await changes()).toHaveLength(2);
});

test('a push that hangs shows that it is at work, and Ctrl-C leaves everything as it was', async () => {
  const { repo, proxy } = await contributor({ via: 'proxy' });
  await repo.change('a: add', { 'a/f': '1' });
  const before = repo.state();
  proxy.inject(faults.stall, PUSH);
  const { child, done } = repo.start(process.execPath, [GCR, 'mail']);
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  await vi.waitFor(() => expect(said).toContain('Uploading'), { timeout: 60_000 });
  child.kill('SIGINT');
  expect([(await done).status, repo.state()]).toEqual([130, before]);
  proxy.heal();
  await repo.ok('mail');
});
