import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { setUp } from '../../src/workflows/setup/setup.ts';
import { contextIn } from '../support/context.ts';
import { startGitHub } from '../support/github-server.ts';
import { faults } from '../support/proxy.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';

async function doctor(repo) {
  const { stdout, status } = await repo.gcr('doctor', '--json');
  return { exit: status, ...Object.fromEntries(JSON.parse(stdout).checks.map((item) => [item.id, item])) };
}

function filesOf({ dir }) {
  const paths = readdirSync(dir, { recursive: true }).map((name) => join(dir, name));
  return paths.map((path) => [path, statSync(path).isFile() && readFileSync(path, 'latin1')]);
}

/** Someone with a clone and an account, and nothing else. */
async function newcomer(options?) {
  const started = await contributor(options);
  started.world.folder('home').write({ '.gitconfig': '', '.git-credentials': '' });
  return started;
}

test.each(['http', 'ssh', 'proxy'])('doctor passes someone who is ready over %s, and writes nothing', async (via) => {
  const { repo, world, user } = await contributor({ via });
  const github = await startGitHub();
  onTestFinished(github.close);
  world.env.GITHUB_API_URL = github.url;
  const before = filesOf(world);
  const passed = { status: 'passed' };
  expect(await doctor(repo)).toMatchObject({
    ...{ exit: 0, git: passed, identity: passed, remote: passed, credentials: passed, cla: passed },
    account: { reason: expect.stringContaining(user.name) },
    hooks: { status: 'warned' },
    github: { status: 'passed', reason: expect.stringContaining('of 60 requests left') },
  });
  expect(filesOf(world)).toEqual(before);
});

test('doctor gives each problem once, with its fix', async () => {
  const { repo, user, proxy } = await contributor({ via: 'proxy', cla: true });
  repo.git('config', 'user.email', 'ann@laptop.local');
  expect(await doctor(repo)).toMatchObject({
    exit: 1,
    email: { status: 'failed', fix: expect.stringContaining(`git config user.email ${user.email}`) },
    cla: { status: 'failed', fix: expect.stringContaining('settings#Agreements') },
    github: { status: 'unknown' },
  });
  const skipped = { status: 'skipped' };
  proxy.inject(faults.status(401));
  expect(await doctor(repo)).toMatchObject({ credentials: { status: 'failed' }, account: skipped, cla: skipped });
  proxy.heal();
  proxy.inject(faults.loginPage);
  expect(await doctor(repo)).toMatchObject({ remote: { status: 'failed' }, credentials: skipped });
});

test('setup gets a newcomer ready from flags alone, never signs, and changes nothing a second time', async () => {
  const { repo, world, user } = await newcomer({ cla: true });
  world.env.BROWSER = world.script('browser', `echo "$1" >"$HOME/opened"`);
  repo.git('config', '--global', 'alias.sync', 'pull');
  repo.git('config', '--global', 'alias.mail', 'codereview mail');
  const login = ['--username', user.username, '--password-stdin'];

  const untouched = filesOf(world);
  expect((await repo.gcr('setup', '-y', ...login, { input: 'wrong\n' })).stderr).toContain('Nothing was stored');
  await repo.gcr('setup', '-n', '--browser', ...login, { input: user.password });
  expect(filesOf(world)).toEqual(untouched);

  const first = await repo.gcr('setup', '-y', '-v', ...login, { input: `${user.password}\r\n` });
  expect(first.status).toBe(1);
  expect(first.stdout).toContain('has not signed');
  expect(first.all).not.toContain(user.password);
  expect(await gerrit.api('GET', '/accounts/self/agreements', undefined, user)).toEqual([]);
  expect(existsSync(join(world.home, 'opened'))).toBe(false);
  const settings = ['user.name', 'user.email', 'alias.change', 'alias.sync', 'alias.mail'];
  expect(settings.map((key) => repo.git('config', key))).toEqual([
    user.name,
    user.email,
    'gcr change',
    'pull',
    'codereview mail',
  ]);

  await repo.gcr('setup', '--browser', '--replace-aliases');
  expect(world.folder('home').read('opened')).toBe(`${gerrit.url}/settings#Agreements\n`);
  expect(settings.slice(3).map((key) => repo.git('config', key))).toEqual(['pull', 'gcr mail']);

  await gerrit.signAgreement(user);
  const config = world.folder('home').read('.gitconfig');
  expect((await repo.ok('setup', '-y')).stderr).toBe('');
  expect(world.folder('home').read('.gitconfig')).toBe(config);
  expect((await doctor(repo)).hooks.status).toBe('passed');
  repo.git('push', '--dry-run', '-q', 'origin', 'HEAD:refs/for/main');
});

test('at a terminal, a mistyped password is asked for again, and the agreement is checked again', async () => {
  const { repo, user } = await newcomer({ cla: true });
  const passwords = ['mistyped', user.password];
  let checks = 0;
  const dialog = {
    canAsk: true,
    ...{ say() {}, warn() {}, progress: () => ({ done() {} }) },
    select: async (_question, choices) => choices[0].value,
    input: async (question, byDefault) => (question.includes('user name') ? user.username : byDefault),
    password: async () => passwords.shift(),
    async confirm(question) {
      if (!question.includes('signed the agreement')) return false;
      if (++checks === 2) await gerrit.signAgreement(user);
      return true;
    },
  };
  await setUp(contextIn(repo, { dialog, platform: 'linux' }), {});
  expect([passwords, checks]).toEqual([[], 2]);
  expect(repo.git('config', '--list')).not.toContain('alias.');
  expect(await doctor(repo)).toMatchObject({ exit: 0, hooks: { status: 'warned' } });
});

test('with an SSH remote, setup stores the HTTP password that REST needs', async () => {
  const { repo, user } = await contributor({ via: 'ssh' });
  repo.git('config', 'gcr.gerrit', gerrit.url);
  expect((await doctor(repo)).credentials.fix).toContain('HTTP password');
  await repo.ok('setup', '-y', '--username', user.username, '--password-stdin', { input: user.password });
  expect((await doctor(repo)).credentials.fix).toBeUndefined();
});
