import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';

function cloneOf(url, files = {}, cfg = '') {
  const world = newWorld();
  const { repo } = world.project(files, cfg);
  repo.git('remote', 'set-url', 'origin', url);
  return { world, repo };
}

async function itemOf(repo, id, env = {}) {
  return JSON.parse((await repo.gcr('doctor', '--json', { env })).stdout).checks.find((item) => item.id === id);
}

test("Go's mirror is recognised, and setup points the remote at Gerrit", async () => {
  const { repo } = cloneOf('https://github.com/golang/net.git');
  const { status, stdout } = await repo.gcr('doctor');
  expect(status).toBe(1);
  expect(stdout).toContain("Go's GitHub mirror");
  expect(stdout).toContain("'git remote set-url origin https://go.googlesource.com/net'");
  await repo.gcr('setup', '-y', { env: { GIT_CONFIG_PARAMETERS: "'color.ui=always'", GIT_SSH_COMMAND: 'false' } });
  expect(repo.git('remote', 'get-url', 'origin')).toBe('https://go.googlesource.com/net');
});

test('a renamed fork is recognised by its module, and stays as a second remote', async () => {
  const fork = 'git@github.com:ann/my-tools.git';
  const { repo } = cloneOf(fork, { 'go.mod': 'module golang.org/x/tools\n' });
  expect((await itemOf(repo, 'remote')).reason).toContain('a fork');
  await repo.gcr('setup', '-y');
  const urls = ['origin', 'fork'].map((name) => repo.git('remote', 'get-url', name));
  expect(urls).toEqual(['https://go.googlesource.com/tools', fork]);
});

test('a server that only the repository names is suggested, and taken only when asked for', async () => {
  const { repo } = cloneOf('https://github.com/ann/tool', {}, 'gerrit: http://127.0.0.1:1/a/team/tool\n');
  expect((await itemOf(repo, 'remote')).fix).toContain('http://127.0.0.1:1/team/tool');
  await repo.gcr('setup', '-y');
  expect(repo.git('remote', 'get-url', 'origin')).toBe('https://github.com/ann/tool');
  await repo.gcr('setup', '--remote', 'http://127.0.0.1:1/team/tool');
  expect((await itemOf(repo, 'remote')).reason).toContain('cannot reach 127.0.0.1:1');
});

test('setup puts no hook in a repository that does not use Gerrit, and refuses bad answers', async () => {
  const { repo } = cloneOf('https://github.com/ann/tool');
  await repo.gcr('setup', '-y');
  expect(existsSync(join(repo.path, '.git/hooks/commit-msg'))).toBe(false);
  for (const flags of [['--remote=--upload-pack=x:y'], ['--email', 'ann'], ['--name', ' '], ['--username', 'ann']]) {
    expect((await repo.gcr('setup', ...flags)).status).toBe(2);
  }
});

test("another tool's hook is reported and kept", async () => {
  const { repo, world } = cloneOf('http://127.0.0.1:1/tool', {}, 'gerrit: on\n');
  const own = world.script('../clone/.git/hooks/commit-msg', '# From Gerrit Code Review');
  await repo.gcr('setup', '-y');
  expect(repo.read(own.slice(repo.path.length))).toContain('From Gerrit');
  expect((await itemOf(repo, 'hooks')).reason).toContain("commit-msg is Gerrit's, pre-commit is gcr's");
});

test.each([
  ['go1.24.2 linux/amd64', 'local', 'passed', 'Go 1.24.2 (gc)'],
  ['go1.22.0 linux/amd64', 'local', 'failed', 'older than the 1.24.0'],
  ['go1.22.0 linux/amd64', 'auto', 'warned', 'will fetch'],
  ['go1.18 gccgo (Debian 12.2.0-14) 12.2.0 linux/amd64', 'auto', 'failed', 'Go 1.18 (gccgo)'],
])('the toolchain %s is held against go.mod', async (version, GOTOOLCHAIN, status, words) => {
  const { repo, world } = cloneOf('https://github.com/golang/net', {
    'go.mod': 'module golang.org/x/net\ngo 1.24.0\n',
  });
  world.script('go', `echo 'go version ${version}'`);
  world.script('gofmt', 'cat');
  expect(await itemOf(repo, 'toolchain', { GOTOOLCHAIN })).toMatchObject({
    status,
    reason: expect.stringContaining(words),
  });
});

test('a checkout of Go must be its own GOROOT, and lie outside GOPATH', async () => {
  const world = newWorld();
  const files = { 'src/go.mod': 'module std\n', 'src/runtime/a.go': 'package runtime\n' };
  const { upstream } = world.project(files);
  const repo = world.clone(upstream.path, 'work/src/go');
  const reason = async (env) => (await itemOf(repo, 'go-env', env)).reason;
  expect(await reason({ GOROOT: repo.path })).toContain('in order');
  expect(await reason({ GOROOT: upstream.path })).toContain('not this checkout');
  expect(await reason({ GOROOT: world.home })).toContain('holds no Go');
  expect(await reason({ GOPATH: join(world.dir, 'work') })).toContain('inside GOPATH');
  expect(await reason({ GOPATH: '~/go' })).toContain('not an absolute path');
});

test('outside a repository, doctor still checks git', async () => {
  const { status, stdout } = await newWorld().folder('empty').gcr('doctor');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^ok +git .*\nok +identity .*\nFAIL remote +this folder is not inside a git work tree/);
});
