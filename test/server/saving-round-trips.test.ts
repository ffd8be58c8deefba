import { expect } from 'vitest';
import { faults, makeCertificate } from '../support/proxy.ts';
import { contributor, gerrit, newProxy, test } from '../support/server-story.ts';

const OPENING = /GET .*receive-pack/;
const linesOf = (proxy) => proxy.requests.map(({ method, url }) => `${method} ${url}`);

/** Holds back the requests that match `held` until one that matches `awaited` has come. */
function holdUntil(proxy, held, awaited) {
  const seen = proxy.requests.length;
  const forwardWhenDue = (request, response, forward) => {
    if (
      linesOf(proxy)
        .slice(seen)
        .some((line) => awaited.test(line))
    )
      forward();
    else if (!request.socket.destroyed) setTimeout(forwardWhenDue, 10, request, response, forward);
  };
  proxy.inject(forwardWhenDue, held);
}

test('mail connects while the guard is asking, and uploads nothing when the guard refuses', async () => {
  const { repo, proxy, changes } = await contributor({ via: 'proxy' });
  await repo.change('a: add', { a: '1\n' });
  await repo.ok('mail', '--no-verify');
  await gerrit.editFiles((await changes())[0], { a: 'theirs\n' });
  await repo.amend({ a: '2\n' });
  proxy.requests.length = 0;
  holdUntil(proxy, /changes/, OPENING);
  expect(await repo.gcr('mail', '--no-verify')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('patch set 2'),
  });
  expect(linesOf(proxy).filter((line) => /^POST .*receive-pack/.test(line))).toEqual([]);

  proxy.requests.length = 0;
  await repo.ok('mail', '--no-verify', '--overwrite', '--topic', 'a \\ b, é');
  expect(linesOf(proxy).filter((line) => OPENING.test(line))).toHaveLength(1);
  expect((await changes())[0].topic).toBe('a \\ b, é');
});

test("a pre-push hook still runs, and git's push options still count", async () => {
  const { repo, changes } = await contributor();
  repo.git('config', 'gcr.profile', 'generic');
  await repo.change('a: add the first file', { a: '1\n' });
  repo.git('config', 'push.pushOption', 'topic=configured');
  await repo.ok('mail');
  expect((await changes())[0].topic).toBe('configured');
  repo.git('config', '--unset', 'push.pushOption');
  repo.hook('pre-push', 'echo not today >&2; exit 1');
  await repo.amend({ a: '2\n' });
  expect(await repo.gcr('mail')).toMatchObject({ status: 1, stderr: expect.stringContaining('not today') });
});

test.each(['sync', 'pending'])(
  '%s waits for no fetch with nothing to bring, and for no answer before it fetches',
  async (command) => {
    const { repo, proxy, project } = await contributor({ via: 'proxy' });
    await repo.change('a: add', { a: '1\n' });
    proxy.inject(faults.stall, /upload-pack/);
    expect((await repo.ok(command)).stderr).not.toContain('could not');

    proxy.heal();
    await gerrit.land(project, 'b: add', { b: '1\n' });
    holdUntil(proxy, /branches/, /upload-pack/);
    await repo.ok(command);
    expect(repo.git('log', '-1', '--format=%s', 'origin/main')).toBe('b: add');
  },
);

test('a write goes over the connection of the read before it', async () => {
  const { repo, proxy } = await contributor({ via: 'proxy' });
  await repo.change('a: add', { a: '1\n' });
  await repo.ok('mail', '--no-verify');
  proxy.requests.length = 0;
  await repo.ok('abandon', '-y');
  expect(proxy.requests.at(-1).method).toBe('POST');
  expect(new Set(proxy.requests.map(({ port }) => port)).size).toBe(1);
});

test.each(['http', 'https'])(
  'over %s, the connections that are opened ahead are those that get used',
  async (scheme) => {
    const { repo, world, user, project } = await contributor({ files: { 'codereview.cfg': 'gerrit: on\n' } });
    const tls = scheme === 'https' ? makeCertificate(world.dir) : undefined;
    const proxy = await newProxy(gerrit.url, { tls });
    gerrit.signIn(world, user, proxy.url);
    repo.git('remote', 'set-url', 'origin', `${proxy.url}/${project}`);
    await repo.change('a: add', { a: '1\n' });
    if (tls) {
      expect((await repo.gcr('mail', '--no-verify')).stderr).toContain('certificate is not trusted');
      expect(proxy.requests).toEqual([]);
      repo.git('config', 'http.sslCAInfo', tls.file);
    }
    proxy.connections.length = 0;
    expect((await repo.ok('mail', '--no-verify')).stderr).not.toContain('could not');
    expect(proxy.connections).toHaveLength(2);
    expect(proxy.requests.find(({ url }) => url.includes('/changes/')).port).toBe(proxy.connections[0]);
  },
);
