import { expect } from 'vitest';
import { setUp } from '../../src/workflows/setup/setup.ts';
import { contextIn } from '../support/context.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

const mail = (repo, ...flags) => repo.gcr('mail', '--no-verify', ...flags);

/** A clone whose origin is a writable copy of the project without refs/changes. */
async function withMirror(options = {}) {
  const started = await contributor({ files: { 'codereview.cfg': 'gerrit: on\n' }, ...options });
  const { repo, world, project } = started;
  const mirror = world.clone(gerrit.gitDir(project), 'mirror', '--bare');
  const url = repo.git('remote', 'get-url', 'origin');
  repo.git('remote', 'set-url', 'origin', mirror.path);
  await repo.change('a: add', { a: '1\n' });
  return { ...started, mirror, url };
}

async function routesOf(repo) {
  const { routes } = JSON.parse((await repo.gcr('doctor', '--json')).stdout);
  return Object.fromEntries(routes.map(({ id, value, source }) => [id, `${value} (${source})`]));
}

test('beside a writable mirror, Gerrit is chosen, or asked for, and a push elsewhere is called what it is', async () => {
  const { repo, mirror, url, changes } = await withMirror();
  repo.git('remote', 'add', 'upstream', url);
  expect(await mail(repo)).toMatchObject({ status: 1, stderr: expect.stringContaining('gcr.remote upstream') });
  expect(mirror.git('for-each-ref', 'refs/for')).toBe('');

  repo.git('remote', 'rename', 'upstream', 'gerrit');
  expect((await mail(repo)).stdout).toContain('New change');
  expect(await changes()).toHaveLength(1);

  repo.git('remote', 'remove', 'gerrit');
  const { stdout, stderr } = await mail(repo);
  expect(stderr.replace(/\s+/g, ' ')).toContain('no change was made');
  expect(stdout).toMatch(/^Pushed: /);
});

test('with a mirror as url and Gerrit as pushurl, patch sets come from Gerrit', async () => {
  const { repo, url, changes } = await withMirror();
  repo.git('config', 'remote.origin.pushurl', url);
  await mail(repo);
  const [change] = await changes();
  await gerrit.editFiles(change, { b: 'theirs\n' });
  expect((await repo.ok('diff', '1', '2')).stdout).toContain('theirs');
  await repo.ok('sync');
  expect(repo.read('b')).toBe('theirs\n');
  await gerrit.editFiles(change, { c: 'more\n' });
  await repo.ok('change', `${change._number}/3`);
  expect(repo.read('c')).toBe('more\n');
});

test("a repo checkout's review server and project are read, and doctor says so", async () => {
  const { repo, project, mirror, changes } = await withMirror();
  repo.git('config', 'remote.origin.review', `${gerrit.url}/`);
  repo.git('config', 'remote.origin.projectname', project);
  await mail(repo);
  expect(await changes()).toHaveLength(1);
  expect(await routesOf(repo)).toEqual({
    fetch: `${mirror.path} (git config remote.origin.url)`,
    push: expect.stringContaining(`${gerrit.url}/${project} (git config remote.origin.review`),
    rest: `${gerrit.url}/ (the push URL)`,
    project: `${project} (git config remote.origin.projectname)`,
    branch: expect.stringMatching(/^main \(/),
  });
});

test('local commands work when the settings name no usable server, and mail says why it does not', async () => {
  const { repo, changes } = await contributor();
  repo.git('config', 'gcr.remote', 'gone');
  await repo.change('a: add', { a: '1\n' });
  await repo.ok('pending', '-l');
  await repo.ok('check', '--offline', '--only', 'message/subject-period');
  expect(await mail(repo)).toMatchObject({ status: 1, stderr: expect.stringContaining("no remote called 'gone'") });
  expect(await changes()).toEqual([]);
});

test("an anonymous HTTP clone mails by .gitreview's SSH, under the name that setup stores", async () => {
  const { repo, world, user, project, changes } = await contributor({ via: 'ssh' });
  repo.git('remote', 'set-url', 'origin', `${gerrit.url}/${project}`);
  repo.write({ '.gitreview': `[gerrit]\nhost=127.0.0.1\nport=${gerrit.sshPort}\nproject=${project}.git\n` });
  await repo.change('a: add', { a: '1\n' });
  expect((await repo.gcr('doctor')).stdout.replace(/\s+/g, ' ')).toContain('gcr setup --username NAME');
  expect((await repo.gcr('setup', '-y', '--no-aliases', '--username', user.username)).all).not.toContain('Warning');
  expect(repo.git('config', 'gitreview.username')).toBe(user.username);
  await mail(repo);
  expect(await changes()).toHaveLength(1);

  repo.git('config', '--unset', 'gitreview.username');
  gerrit.signIn(world, user);
  expect((await routesOf(repo)).push).toContain(`${gerrit.url}/${project}`);
});

test("at a terminal, setup asks for the user name that .gitreview's SSH needs", async () => {
  const { repo, user, project, changes } = await contributor({ via: 'ssh' });
  repo.git('remote', 'set-url', 'origin', gerrit.gitDir(project));
  repo.write({ '.gitreview': `[gerrit]\nhost=127.0.0.1\nport=${gerrit.sshPort}\nproject=${project}.git\n` });
  const dialog = {
    canAsk: true,
    ...{ say() {}, warn() {}, progress: () => ({ done() {} }) },
    input: async (question) => (question.includes('user name on Gerrit') ? user.username : ''),
    confirm: async () => false,
  };
  await setUp(contextIn(repo, { dialog }), {});
  await repo.change('a: add', { a: '1\n' });
  await mail(repo);
  expect([repo.git('config', 'gitreview.username'), (await changes()).length]).toEqual([user.username, 1]);
});

test('a shallow clone that Gerrit cannot unpack is told the cure', async () => {
  const { world, project } = await contributor();
  await gerrit.land(project, 'b: add', { b: '1\n' });
  const repo = world.clone(`${gerrit.url}/${project}`, 'shallow', '--depth=1');
  await repo.change('a: add', { 'dir/a': '1\n' });
  await repo.ok('mail', '--no-verify');
  await repo.ok('change', '-m', 'a: add a file');
  const { status, stderr } = await mail(repo);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Missing tree.*git fetch --unshallow/s)]);
  repo.git('fetch', '-q', '--unshallow');
  expect((await mail(repo)).stdout).toContain('Updated');
});

test('a pack that leans on a file which Gerrit will not look up is sent again whole', async () => {
  const { repo, project, changes } = await contributor({ files: { a: lines({}, 200) } });
  await repo.change('a: edit', { a: lines({ 1: 'mine' }, 200) }, 'work');
  await mail(repo);
  await gerrit.land(project, 'a: edit below', { a: lines({ 100: 'theirs' }, 200) });
  await repo.ok('sync');
  await gerrit.land(project, 'b: add', { b: '' });
  expect((await repo.run('git', ['push', 'origin', 'HEAD:refs/for/main'])).stderr).toContain('Missing');
  expect((await mail(repo)).stdout).toContain('Updated');
  expect((await changes())[0].current_revision).toBe(repo.git('rev-parse', 'HEAD'));
});

test('an unknown reviewer on an unchanged change is worded as for a push', async () => {
  const { repo } = await contributor();
  await repo.change('a: add', { a: '1\n' });
  await mail(repo);
  const { status, stderr } = await mail(repo, '-r', 'nobody@example.org');
  expect([status, stderr]).toEqual([1, expect.stringContaining('a reviewer is not known to Gerrit')]);
  expect(stderr).not.toContain('{');
});

test("work in a repo checkout is for the manifest's branch", async () => {
  const { repo, project, changes } = await contributor();
  await gerrit.api('PUT', `/projects/${project}/branches/stable`, { revision: repo.hash() });
  repo.git('fetch', '-q');
  repo.git('symbolic-ref', 'refs/remotes/m/release', 'refs/remotes/origin/stable');
  repo.git('checkout', '-q', '--detach', 'm/release');
  await repo.change('a: add', { a: '1\n' }, 'work');
  expect((await routesOf(repo)).branch).toMatch(/^stable /);
  await mail(repo);
  expect(await changes()).toMatchObject([{ branch: 'stable' }]);
});

test('doctor shows that two sources name different branches', async () => {
  const { repo, project } = await contributor();
  await gerrit.api('PUT', `/projects/${project}/branches/stable`, { revision: repo.hash() });
  repo.write({ '.gitreview': '[gerrit]\ndefaultbranch=stable\n' });
  expect((await routesOf(repo)).branch).toMatch(/^main \(git's upstream.*but stable by \.gitreview/);
});
