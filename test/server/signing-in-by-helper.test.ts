import { execFileSync } from 'node:child_process';
import { expect } from 'vitest';
import { faults } from '../support/proxy.ts';
import { contributor, gerrit, newProxy, test } from '../support/server-story.ts';

const [, major, minor] = /(\d+)\.(\d+)/.exec(execFileSync('git', ['--version']).toString()).map(Number);
const gitIsAtLeast = (wanted) => major > 2 || minor >= wanted;
const mail = (repo, ...flags) => repo.gcr('mail', '--no-verify', ...flags);

/** `answer` is shell code for `get`, which finds git's question in $asked. */
async function withHelper(answer, { store = true } = {}) {
  const started = await contributor({ via: 'proxy' });
  const { repo, world, user } = started;
  const home = world.folder('home');
  home.write({ calls: '', '.git-credentials': '' });
  repo.git('config', '--global', '--unset', 'http.cookiefile');
  if (store) repo.git('config', '--add', 'credential.helper', 'store');
  const script = `asked=$(cat); echo $1 >>~/calls; echo "$asked" >~/last-$1; test $1 = get || exit 0\n${answer(user)}`;
  repo.git('config', '--add', 'credential.helper', world.script('helper', script));
  await repo.change('a: add', { a: '1\n' });
  return { ...started, home, calls: () => home.read('calls').split('\n').filter(Boolean) };
}

const password = ({ username, password }) => `echo username=${username}; echo password=${password}`;
const bearer = ({ username, password }) =>
  `echo 'capability[]=authtype'; echo authtype=Bearer; echo credential=${btoa(`${username}:${password}`)}`;

test('a helper that signs in is left alone by reads, asked once by mail, and its answer is stored', async () => {
  const { repo, home, user, calls } = await withHelper(password);
  await repo.ok('pending');
  await repo.ok('sync');
  expect(calls()).toEqual([]);
  await repo.ok('mail', '--no-verify');
  expect([calls(), home.read('.git-credentials')]).toEqual([['get', 'store'], expect.stringContaining(user.password)]);
  await repo.ok('pending');
  expect(calls()).toEqual(['get', 'store']);
});

test('a stored token that has run out is erased, and the next helper makes another', async () => {
  const { repo, world, home, user, proxy, changes } = await withHelper(password);
  home.write({ '.git-credentials': `${proxy.url.replace('//', `//${user.username}:stale@`)}\n` });
  await repo.gcr('doctor');
  expect(home.read('.git-credentials')).toContain('stale');
  await repo.ok('mail', '--no-verify');
  expect(await changes()).toHaveLength(1);
  expect(world.folder('home').read('.git-credentials')).toMatch(new RegExp(`^[^\\n]*${user.password}[^\\n]*\\n$`));
});

test('with nothing to store its answer, the helper is still asked only once, also past a pre-push hook', async () => {
  const { repo, calls } = await withHelper(password, { store: false });
  repo.git('config', 'gcr.profile', 'generic');
  repo.hook('pre-push', 'touch .git/hooked');
  await repo.ok('mail');
  expect([calls(), repo.read('.git/hooked')]).toEqual([['get', 'store'], '']);
});

test('a token that runs out just before the upload is replaced, and the new one is kept', async () => {
  const { repo, home, user, proxy, changes } = await withHelper(password);
  proxy.inject(faults.status(401, { 'www-authenticate': 'Basic realm="x"' }), /^POST .*receive-pack/, 1);
  await repo.ok('mail', '--no-verify');
  expect([await changes(), home.read('.git-credentials')]).toEqual([
    [expect.anything()],
    expect.stringContaining(user.password),
  ]);
});

test.each(['sync', 'pending'])('where reading needs an account, %s asks the helper once', async (command) => {
  const { repo, proxy, project, calls } = await withHelper(password, { store: false });
  const refuse = faults.status(401, { 'www-authenticate': 'Basic realm="x"' });
  proxy.inject((request, response, forward) => (request.headers.authorization ? forward() : refuse(request, response)));
  await gerrit.land(project, 'b: add', { b: '1\n' });
  await repo.ok(command);
  expect([calls(), repo.git('log', '-1', '--format=%s', 'origin/main')]).toEqual([['get', 'store'], 'b: add']);
});

test('a private change is worth signing in for', async () => {
  const { repo, project, user } = await withHelper(password, { store: false });
  await repo.ok('mail', '--no-verify', '--private');
  const [{ _number }] = await gerrit.changes(project, user);
  expect((await repo.ok('pending')).stdout).toContain(String(_number));
});

test('when the helper fails, reads go on anonymously', async () => {
  const { repo, project, user } = await withHelper(() => 'exit 1');
  const { _number } = await gerrit.api('POST', '/changes/', { project, branch: 'main', subject: 'b: add' }, user);
  await repo.ok('comments', String(_number));
});

test.skipIf(!gitIsAtLeast(41))(
  "the helper gets the server's challenge, and its expiry and refresh token back",
  async () => {
    const extras = 'echo password_expiry_utc=4000000000; echo oauth_refresh_token=again';
    const { repo, home } = await withHelper((user) => `${password(user)}; ${extras}`);
    await repo.ok('mail', '--no-verify');
    expect(home.read('last-get')).toContain('wwwauth[]=Basic realm="Gerrit Code Review"');
    for (const line of ['password_expiry_utc=4000000000', 'oauth_refresh_token=again'])
      expect(home.read('last-store')).toContain(line);
  },
);

test.skipIf(!gitIsAtLeast(46))('a bearer token signs in REST and the push, and is never printed', async () => {
  const { repo, proxy, user, changes } = await withHelper(bearer);
  await repo.ok('mail', '--no-verify');
  expect(await changes()).toHaveLength(1);
  expect(proxy.requests.at(-1).headers.authorization).toMatch(/^Bearer /);
  const { all } = await repo.gcr('doctor', '-v', '-v');
  expect(all).toContain('accepts the token');
  expect(all).not.toContain(btoa(`${user.username}:${user.password}`));
});

test.skipIf(!gitIsAtLeast(46))('a helper may take two stages', async () => {
  const first = `printf '%s\\n' 'capability[]=authtype' 'capability[]=state' authtype=Bearer credential=${btoa('x:y')} 'state[]=h:1' continue=1`;
  const { repo, calls } = await withHelper((user) => `case $asked in *h:1*) ${bearer(user)} ;; *) ${first} ;; esac`);
  await repo.ok('mail', '--no-verify');
  expect(calls()).toEqual(['get', 'get', 'store']);
});

test('known credentials go with the first request of a push or a fetch, and never to another server', async () => {
  const { repo, world, user, proxy, project } = await withHelper(() => 'exit 1');
  gerrit.signIn(world, user, proxy.url);
  repo.git('remote', 'set-url', 'origin', `${proxy.url}/a/${project}`);
  await gerrit.land(project, 'b: add', { b: '1\n' });
  await repo.ok('sync');
  await repo.ok('mail', '--no-verify');
  expect(proxy.requests.filter(({ headers }) => !headers.authorization)).toEqual([]);

  const other = await newProxy();
  proxy.inject(faults.redirect(other.url), /info\/refs/);
  await repo.amend({ a: '2\n' });
  await mail(repo);
  expect(other.requests.length).toBeGreaterThan(0);
  expect(other.requests.filter(({ headers }) => headers.authorization)).toEqual([]);
});
