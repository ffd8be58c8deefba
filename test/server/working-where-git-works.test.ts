import { randomUUID } from 'node:crypto';
import { setTimeout as pause } from 'node:timers/promises';
import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { hasTerminal, onTerminal } from '../support/terminal.ts';

const files = { 'codereview.cfg': 'gerrit: on\n' };
const mail = (repo, ...flags) => repo.gcr('mail', '--no-verify', ...flags);
const words = ({ all }) => all.replace(/\s+/g, ' ');

/** Only git can sign in, by asking a program for the password. */
async function withAskPass() {
  const started = await contributor({ via: 'proxy', files });
  const { repo, world, user } = started;
  repo.git('config', '--global', '--unset', 'http.cookiefile');
  const answer = `case "$1" in User*) echo ${user.username};; *) echo ${user.password};; esac`;
  world.env.GIT_ASKPASS = world.script('askpass', answer);
  await repo.change('a: add', { a: '1\n' });
  return started;
}

test('a server that answers nobody anonymously is mailed to when only git can sign in, and is still guarded', async () => {
  const { repo, proxy, changes } = await withAskPass();
  proxy.inject((request, response, forward) =>
    request.headers.authorization ? forward() : response.writeHead(401, { 'www-authenticate': 'Basic' }).end(),
  );
  expect(words(await mail(repo))).toContain('the overwrite guard could not run');
  const [change] = await changes();
  await gerrit.editFiles(change, { b: 'theirs\n' });
  await repo.amend({ a: '2\n' });
  expect(await mail(repo)).toMatchObject({ status: 1, stderr: expect.stringContaining('gcr sync') });
});

test('with no way to sign in, mail does not blame credentials that are not there', async () => {
  const { repo, world } = await withAskPass();
  world.env.GIT_ASKPASS = undefined;
  expect(words(await mail(repo))).toMatch(/error: you are not signed in.*gcr setup/);
});

test.skipIf(!hasTerminal)("git's question for a user name stays on the screen until it is answered", async () => {
  const { repo, world, user } = await withAskPass();
  Object.assign(world.env, { GIT_ASKPASS: undefined, GIT_TERMINAL_PROMPT: undefined });
  const { status, screen } = await onTerminal(
    repo,
    ['mail', '--no-verify'],
    ['Username for', () => pause(1000, `${user.username}\r`)],
    ['Password for', `${user.password}\r`],
  );
  expect(status).toBe(0);
  expect(screen).toContain(`': ${user.username}\n`);
});

test('a stale .netrc does not stop a mail that git can sign in', async () => {
  const { repo, world, changes } = await withAskPass();
  world.folder('home').write({ '.netrc': 'default login anonymous password old\n' });
  expect(words(await mail(repo))).toMatch(/the overwrite guard could not run.*\.netrc/);
  expect(await changes()).toHaveLength(1);
});

test('through a remote helper that gcr does not know, mail says that the guard could not run', async () => {
  const { repo, world, project } = await contributor({ files });
  world.script('git-remote-corp', `exec git remote-http "$1" ${gerrit.urlFor(project)}`);
  repo.git('remote', 'set-url', 'origin', `corp://x/${project}`);
  await repo.change('a: add', { a: '1\n' });
  expect(words(await mail(repo))).toMatch(/the overwrite guard could not run.*gcr\.gerrit/);
  repo.git('config', 'gcr.gerrit', gerrit.url);
  await repo.amend({ a: '2\n' });
  expect(words(await mail(repo))).toMatch(/^Updated: a: add \(patch set 2\)(?!.*could not)/);
});

test('a change that Gerrit hides from an anonymous search is not called unmailed, nor updated in silence', async () => {
  const { repo, world, project, proxy } = await withAskPass();
  await mail(repo, '--private');
  for (const command of ['pending', 'status', 'comments', 'submit']) {
    const said = words(await repo.gcr(command));
    expect(said, command).toContain('not signed in');
    expect(said, command).not.toMatch(/not (been )?mailed/);
  }

  const other = world.clone(gerrit.gitDir(project), 'other');
  other.git('remote', 'set-url', 'origin', `${proxy.url}/${project}`);
  other.commit(repo.message(), { a: '2\n' });
  expect(words(await mail(other))).toMatch(/the overwrite guard could not run on change \d+/);
});

test('of two push URLs only Gerrit gets the change, and the guard runs', async () => {
  const { repo, world, project, changes } = await contributor({ files });
  const backup = world.clone(gerrit.gitDir(project), 'backup', '--bare');
  for (const url of [backup.path, gerrit.urlFor(project)]) repo.git('config', '--add', 'remote.origin.pushurl', url);
  await repo.change('a: add', { a: '1\n' });
  expect((await mail(repo)).stdout).toContain('New change');
  expect(backup.git('for-each-ref', 'refs/for')).toBe('');
  await gerrit.editFiles((await changes())[0], { b: 'theirs\n' });
  await repo.amend({ a: '2\n' });
  expect((await mail(repo)).status).toBe(1);
  expect(Object.keys((await changes())[0].revisions)).toHaveLength(2);
});

test('sync says when the mirror is behind Gerrit, and only then', async () => {
  const { repo, world, project } = await contributor({ files });
  const mirror = world.clone(gerrit.gitDir(project), 'mirror', '--bare');
  repo.git('remote', 'set-url', 'origin', mirror.path);
  repo.git('config', 'remote.origin.pushurl', gerrit.urlFor(project));
  await gerrit.land(project, 'z: add', { z: '1\n' });
  expect(words(await repo.ok('sync'))).toContain('a mirror that is behind Gerrit');
  mirror.git('fetch', '-q', 'origin', 'main:main');
  expect((await repo.ok('sync')).stderr).not.toContain('mirror');
  expect(repo.read('z')).toBe('1\n');
});

test('pending fetches an upstream that a single-branch clone does not follow', async () => {
  const { repo, project } = await contributor({ files });
  await gerrit.api('PUT', `/projects/${project}/branches/release`, {});
  repo.git('fetch', '-q');
  repo.git('checkout', '-q', '-b', 'work', 'origin/release');
  repo.git('remote', 'set-branches', 'origin', 'main');
  await gerrit.land(project, 'z: add', { z: '1\n' }, 'release');
  await repo.ok('pending');
  expect(repo.git('log', '-1', '--format=%s', 'origin/release')).toBe('z: add');
});

test('in a work tree of a bare clone, the advice leads to a mailed change', async () => {
  const { world, project, changes } = await contributor({ files });
  world.clone(gerrit.urlFor(project), 'bare', '--bare').git('worktree', 'add', '-q', '../tree', 'main');
  const tree = world.folder('tree');
  tree.stage({ a: '1\n' });
  const { stderr } = await tree.gcr('change', 'work', '-m', 'a: add');
  for (const [, command] of stderr.matchAll(/'(git [^']+)'/g)) await tree.run('sh', ['-c', command]);
  await tree.ok('change', 'work', '-m', 'a: add');
  await mail(tree);
  expect(await changes()).toHaveLength(1);
});

test("the server's reply is understood with spaces in the project's name, and with colour forced on", async () => {
  const name = `our tools/${randomUUID()}`;
  const { repo } = await contributor({ name, files });
  repo.git('remote', 'set-url', 'origin', gerrit.urlFor(encodeURI(name)));
  repo.git('config', 'color.ui', 'always');
  await repo.change('a: add', { a: '1\n' });
  const { all } = await mail(repo);
  expect(all).toContain(`${gerrit.url}/c/${encodeURI(name)}/+/`);
  expect(all).not.toContain('gerrit:');
});
