import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { changePath } from '../../src/gerrit/server.ts';
import { newChangeId } from '../../src/model/message.ts';
import { openProject } from '../../src/services/project/project.ts';
import { connectGerrit, SignInError } from '../../src/services/server/connection.ts';
import { contextIn } from '../support/context.ts';
import { cookieFileFor, faults, makeCertificate } from '../support/proxy.ts';
import { contributor, gerrit, newProxy, test } from '../support/server-story.ts';

const connect = async (repo, context = contextIn(repo)) => connectGerrit(await openProject(context));
const whoAmI = async (repo) => (await (await connect(repo)).self())?.username;
const gitGetsIn = async (repo) => (await repo.run('git', ['push', '-n', 'origin', 'HEAD:refs/for/main'])).status === 0;

async function signedOut() {
  const started = await contributor({ via: 'proxy', files: { 'codereview.cfg': null } });
  started.repo.git('config', '--global', '--unset', 'http.cookiefile');
  return { ...started, home: started.world.folder('home') };
}

const WAYS = {
  'a cookie file set for the URL, with CRLF, #HttpOnly_ and an expired entry'({ repo, home, proxy }, user) {
    const expired = '127.0.0.1\tFALSE\t/\tFALSE\t1\told\tgone\n';
    home.write({
      jar: `# Netscape HTTP Cookie File\n${expired}#HttpOnly_${cookieFileFor(proxy.url, user)}`.replaceAll(
        '\n',
        '\r\n',
      ),
    });
    repo.git('config', `http.${proxy.url}.cookiefile`, '~/jar');
  },
  'a .netrc over several lines'({ home }, { username, password }) {
    home.write({
      '.netrc': `machine other.example login x password y\nmachine 127.0.0.1\n  login ${username}\n  password ${password}\n`,
    });
  },
  'the URL'({ repo, proxy, project }, { username, password }) {
    repo.git(
      'remote',
      'set-url',
      'origin',
      `${proxy.url.replace('//', `//${username}:${password}@`)}/a/${project}.git`,
    );
  },
  'a credential helper'({ world, proxy }, user) {
    gerrit.signIn(world, user, proxy.url);
  },
  'http.extraHeader'({ repo }, { username, password }) {
    repo.git('config', 'http.extraHeader', `Authorization: Basic ${btoa(`${username}:${password}`)}`);
  },
};

describe.each(Object.entries(WAYS))('%s', (_name, signIn) => {
  test('signs in REST as it does git', async () => {
    const started = await signedOut();
    signIn(started, started.user);
    expect([await whoAmI(started.repo), await gitGetsIn(started.repo)]).toEqual([started.user.username, true]);
  });

  test('gives one clear error when it is wrong, and is never printed', async () => {
    const started = await signedOut();
    const { repo, user } = started;
    signIn(started, { ...user, password: 'sesame' });
    const { all } = await repo.gcr('doctor', '-v', '-v', { env: { GCR_DEBUG: '1' } });
    expect(all.match(/did not accept/g)).toHaveLength(1);
    for (const secret of ['sesame', btoa(`${user.username}:sesame`)]) expect(all).not.toContain(secret);
    await expect(whoAmI(repo)).rejects.toBeInstanceOf(SignInError);
  });
});

test('with no credentials, reads are anonymous, a write is refused, and nobody is prompted', async () => {
  const { repo, world, proxy } = await signedOut();
  repo.git('config', 'credential.helper', 'store');
  world.env.GIT_ASKPASS = world.script('askpass', 'touch "$HOME/asked"');
  const server = await connect(repo);
  expect([await server.self(), await server.findChanges([newChangeId()])]).toEqual([undefined, []]);
  const rest = await server.rest();
  await expect(rest.write('POST', '/changes/1/abandon')).rejects.toThrow('not signed in');
  await expect(rest.get('/accounts/self/emails')).rejects.toThrow('not signed in');
  expect(proxy.requests.filter(({ url }) => url.startsWith('/a/'))).toEqual([]);
  expect(existsSync(join(world.home, 'asked'))).toBe(false);
});

test('an expired cookie is named; past a cookie that does not sign in, the helper is asked once', async () => {
  const { repo, world, home, user, proxy } = await signedOut();
  repo.git('config', 'http.cookiefile', '~/jar');
  home.write({ jar: cookieFileFor(proxy.url, user).replaceAll('2147483647', '1') });
  expect((await repo.gcr('doctor')).stdout).toContain('has expired');

  home.write({ jar: '127.0.0.1\tFALSE\t/\tFALSE\t0\tbalancer\t7\n' });
  const answer = `echo $1 >>"$HOME/calls"; echo username=${user.username}; echo password=${user.password}`;
  repo.git('config', 'credential.helper', world.script('helper', answer));
  const context = contextIn(repo);
  for (const _ of [1, 2]) expect((await (await connect(repo, context)).self()).id).toBe(user.id);
  expect(home.read('calls')).toBe('get\nstore\n');
});

test('a server named by the repository gets no credential until the user names it too', async () => {
  const { repo, user } = await contributor({ via: 'proxy' });
  const other = await newProxy();
  repo.git('config', 'http.extraHeader', 'X-Token: sesame');
  repo.write({ 'codereview.cfg': `gerrit: ${other.url}\n` });
  expect((await repo.gcr('doctor')).stdout).toContain(`git config gcr.gerrit ${other.url}/`);
  await (await connect(repo)).findChanges([newChangeId()]);
  expect(other.requests).toHaveLength(1);
  expect(JSON.stringify(other.requests)).not.toMatch(/cookie|authorization|sesame/);
  repo.git('config', 'gcr.gerrit', other.url);
  expect(await whoAmI(repo)).toBe(user.username);
});

test('credentials do not follow a redirect to another server', async () => {
  const { repo, proxy } = await contributor({ via: 'proxy' });
  const other = await newProxy();
  proxy.inject(faults.redirect(other.url));
  await expect(whoAmI(repo)).rejects.toThrow(`redirects to ${other.url}`);
  expect(other.requests.map(({ headers }) => headers.cookie)).toEqual([undefined]);
});

test("REST trusts the authority that git trusts for the remote's URL", async () => {
  const { repo, world, user, project } = await signedOut();
  const tls = makeCertificate(world.dir);
  const { url } = await newProxy(gerrit.url, { tls });
  gerrit.signIn(world, user, url);
  repo.git('remote', 'set-url', 'origin', `${url}/${project}`);
  await expect(whoAmI(repo)).rejects.toThrow('not trusted');
  repo.git('config', `http.${url}/${project}.sslCAInfo`, tls.file);
  expect([await whoAmI(repo), await gitGetsIn(repo)]).toEqual([user.username, true]);
});

test("ssh is git's own, and no part of a URL becomes an option or a shell word", async () => {
  const { repo, world, user } = await contributor({ via: 'ssh' });
  const command = world.env.GIT_SSH_COMMAND;
  delete world.env.GIT_SSH_COMMAND;
  world.env.GIT_SSH = world.script('wrapper', `echo "$*" >>"$HOME/calls"; exec ${command} "$@"`);
  expect(await whoAmI(repo)).toBe(user.username);
  expect(world.folder('home').read('calls')).toContain('BatchMode=yes');
  world.env.GIT_SSH = 'false';
  repo.git('config', 'core.sshCommand', command);
  expect(await whoAmI(repo)).toBe(user.username);

  const at = `127.0.0.1:${gerrit.sshPort}`;
  repo.git('remote', 'set-url', 'origin', `ssh://${user.username}@${at}/x' OR 'is:open`);
  expect(await (await connect(repo)).findChanges([newChangeId()])).toEqual([]);
  repo.git('remote', 'set-url', 'origin', `ssh://-v@${at}/x`);
  await expect(whoAmI(repo)).rejects.toThrow('not a usable SSH user');
  repo.git('remote', 'set-url', 'origin', `ssh://nobody@${at}/x`);
  await expect(whoAmI(repo)).rejects.toThrow('did not accept your SSH key');
});

describe('on a bad network', () => {
  async function withChange(overrides?) {
    const { repo, proxy, project, user } = await contributor({ via: 'proxy' });
    const info = await gerrit.api('POST', '/changes/', { project, branch: 'main', subject: 'a: add' }, user);
    const context = contextIn(repo, overrides);
    const server = await connect(repo, context);
    const [change] = await server.findChanges([info.change_id]);
    const write = async (verb, options?) =>
      (await server.rest()).write('POST', `${changePath(change)}/${verb}`, options);
    const landed = async () => ((await server.refresh(change)).status === 'abandoned' ? 'landed' : undefined);
    const posts = () => proxy.requests.filter(({ method }) => method === 'POST').length;
    return { proxy, server, change, context, write, landed, posts };
  }

  test('a read outlasts a reset, a truncation, a 429 and a 503', async () => {
    const { proxy, server, change } = await withChange();
    for (const fault of [faults.reset, faults.truncate, faults.status(429), faults.status(503)]) {
      proxy.inject(fault, /GET/, 1);
      expect(await server.findByNumber([change.number])).toEqual([change]);
    }
    proxy.inject(faults.status(429, { 'retry-after': '600' }));
    await expect(server.refresh(change)).rejects.toMatchObject({ next: [expect.stringContaining('Wait 600 s')] });
  });

  test.each([
    ['whose reply was lost is not sent again', faults.loseReply, 1],
    ['that never arrived is sent again', faults.reset, 2],
    ['that stalled is sent again', faults.stall, 2],
    ['that a gateway turned away is sent again', faults.status(503), 2],
  ])('a write %s', async (_name, fault, sent) => {
    const { proxy, write, landed, posts } = await withChange();
    proxy.inject(fault, /POST/, 1);
    await write('abandon', { landed, deadlineMs: 5000 });
    expect([await landed(), posts()]).toEqual(['landed', sent]);
  });

  test('a write that cannot be checked says that it may have happened; a login page is no success', async () => {
    const { proxy, write, posts } = await withChange();
    proxy.inject(faults.loseReply, /POST/, 1);
    await expect(write('abandon')).rejects.toMatchObject({ why: expect.stringContaining('may have taken effect') });
    expect(posts()).toBe(1);
    proxy.inject(faults.loginPage);
    await expect(write('restore')).rejects.toMatchObject({ why: expect.stringContaining('login page') });
  });

  test("a 403 shows the server's reason", async () => {
    await expect((await withChange()).write('submit')).rejects.toMatchObject({
      status: 403,
      why: 'submit not permitted',
    });
  });

  test('under -n a write is only shown', async () => {
    const { write, posts, context } = await withChange({ dryRun: true });
    await write('abandon', { body: { message: 'no' } });
    expect([posts(), context.steps]).toEqual([0, [expect.stringMatching(/^POST http.*\/abandon {"message":"no"}$/)]]);
  });
});
