import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { googleContributor, statusDump } from '../support/googlesource.ts';
import { faults } from '../support/proxy.ts';
import { gerrit, test } from '../support/server-story.ts';

const TEXT = { 'content-type': 'text/plain' };
const mail = (repo, ...flags) => repo.gcr('mail', '--no-verify', ...flags);

test.each([
  ['an sso:// remote', (repo, project) => repo.git('remote', 'set-url', 'origin', `sso://go/${project}`)],
  ['insteadOf to sso://', (repo) => repo.git('config', 'url.sso://go/.insteadOf', 'https://go.googlesource.com/')],
])('%s gets the hooks and the overwrite guard', async (_name, arrange) => {
  const { repo, world, project, changes } = await googleContributor();
  world.script('git-remote-sso', 'exec git remote-https "$1" "https://go.googlesource.com/$(basename "$2")"');
  arrange(repo, project);
  await repo.change('a: add', { a: '1\n' });
  expect(existsSync(join(repo.path, '.git/hooks/commit-msg'))).toBe(true);
  expect((await mail(repo)).stdout).toContain('New change');
  await gerrit.editFiles((await changes())[0], { a: 'theirs\n' });
  await repo.amend({ a: '2\n' });
  expect(await mail(repo)).toMatchObject({ status: 1, stderr: expect.stringContaining('patch set 2') });
});

/** As for Google's staff: the helper signs in, and there is no cookie. */
async function withSsoAlone() {
  const started = await googleContributor({ cookie: false });
  const { repo, world, user, project } = started;
  const signedIn = `git -c 'http.extraHeader=Cookie: o=${user.username}=${user.password}'`;
  world.script('git-remote-sso', `exec ${signedIn} remote-https "$1" https://go.googlesource.com/${project}`);
  repo.git('remote', 'set-url', 'origin', `sso://go/${project}`);
  await repo.change('a: add', { a: '1\n' });
  return started;
}

test('with sso:// and no cookie, neither doctor nor mail calls that a fault', async () => {
  const { repo } = await withSsoAlone();
  const { checks } = JSON.parse((await repo.ok('doctor', '--json')).stdout);
  expect(checks).toContainEqual(expect.objectContaining({ id: 'credentials', status: 'unknown' }));
  expect((await repo.ok('mail')).all).not.toContain('gcr setup');
});

test.each([
  ['is private', ['--private'], () => {}],
  ['is on a server without anonymous readers', [], (proxy) => proxy.inject(faults.status(401), /^GET \/changes\//)],
])('a change that %s is guarded and synced through sso:// alone', async (_name, flags, arrange) => {
  const { repo, proxy, project, changes } = await withSsoAlone();
  await gerrit.grant(project, 'refs/*', 'viewPrivateChanges', await gerrit.groupId('Administrators'));
  arrange(proxy);
  await repo.ok('mail', '--no-verify', ...flags);
  await gerrit.editFiles((await changes())[0], { b: 'theirs\n' });
  await repo.amend({ a: '2\n' });
  expect(await mail(repo)).toMatchObject({ status: 1, stderr: expect.stringContaining('patch set 2') });
  await repo.ok('sync');
  expect([repo.read('a'), repo.read('b')]).toEqual(['2\n', 'theirs\n']);
  await repo.ok('mail', '--no-verify');
  await mail(repo);
  expect(await changes()).toMatchObject([{ current_revision_number: 3, current_revision: repo.hash() }]);
});

test('.gitreview may name the -review twin of origin', async () => {
  const files = { '.gitreview': '[gerrit]\nhost=go-review.googlesource.com\nscheme=https\nproject=net\n' };
  const { repo } = await googleContributor({ files });
  await repo.change('a: add', { a: '1\n' });
  expect((await mail(repo)).stdout).toContain('New change');
});

test('with no cookie, mail stops before the push and names the page that makes one', async () => {
  const { repo, proxy } = await googleContributor({ cookie: false });
  await repo.change('a: add', { a: '1\n' });
  const { status, stderr } = await mail(repo);
  expect([status, stderr]).toEqual([1, expect.stringContaining('https://go.googlesource.com/new-password')]);
  expect(proxy.requests.filter(({ url }) => url.includes('receive-pack'))).toEqual([]);
});

test('someone without an account is told to sign in once', async () => {
  const { repo, proxy } = await googleContributor();
  await repo.change('a: add', { a: '1\n' });
  proxy.inject(faults.status(400, TEXT, 'Bad Request'));
  for (const { status, all } of [await mail(repo), await repo.gcr('doctor')]) {
    expect([status, all]).toEqual([1, expect.stringContaining('https://go-review.googlesource.com/login/')]);
    expect(all).not.toContain('Check the URL');
  }
});

test.each([
  [400, 'LocalizedMessage', 'message', 'Invalid authentication credentials.', 'new-password'],
  [429, 'QuotaFailure', 'description', 'Short term rate limit exceeded', 'Wait a minute'],
  [403, 'LocalizedMessage', 'message', 'Not available in your region', 'gcr doctor'],
])('a %i on fetch gives the sentence and the cure, not the dump', async (code, record, field, sentence, cure) => {
  const { repo, proxy } = await googleContributor();
  proxy.inject(faults.status(code, { ...TEXT, 'retry-after': '600' }, statusDump('FAILED', record, field, sentence)));
  const { stderr } = await repo.gcr('sync');
  for (const text of [sentence, cure]) expect(stderr).toContain(text);
  expect(stderr).not.toMatch(/googleapis|request_id/);
});

test('requests that follow one another share a tunnel through the proxy', async () => {
  const { repo, proxy, tunnels } = await googleContributor();
  await repo.change('a: add', { a: '1\n' });
  await mail(repo);
  const [requests, dug] = [proxy.requests.length, tunnels.length];
  await repo.ok('abandon', '-y');
  expect(proxy.requests.length - requests).toBeGreaterThan(1);
  expect(tunnels.length - dug).toBe(1);
});

test('a short name passes over the address that a Go reviewer keeps for votes, as git-codereview does', async () => {
  const { repo } = await googleContributor();
  const reviewedBy = (domain) => `Reviewed-by: Dmitri Shuralyov <dmitshur@${domain}>`;
  repo.commit(`a: start\n\n${['google.com', 'google.com', 'golang.org'].map(reviewedBy).join('\n')}`);
  repo.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  await repo.change('a: add', { a: '1\n' });
  expect((await mail(repo, '-n', '-r', 'dmitshur')).all).toContain('r=dmitshur@golang.org');
});
