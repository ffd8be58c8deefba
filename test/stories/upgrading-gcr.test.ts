import {
  chmodSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';
import { GCR, ROOT } from '../support/world.ts';

/** The commit-msg hook, byte for byte as release 0.1.0 wrote it. */
const releasedHook = (node, script) => `#!/bin/sh
# gcr hook, format 1
test -z "$GCR_HOOKS_DONE" || exit 0
typed=$(while IFS= read -r line; do case $line in "#"*) ;; *) printf '%s\\n' "$line" ;; esac; done <"$1")
case $typed in *"
Change-Id: I"*) test "$typed" = "$(git log -1 --no-show-signature --format=%B 2>/dev/null)" && exit 0 ;; esac
test -x ${node} && test -f ${script} && exec ${node} ${script} hook-invoke commit-msg "$@"
command -v gcr >/dev/null && exec gcr hook-invoke commit-msg "$@"
echo "warning: gcr was not found, so $0 did nothing; install gcr or delete that file" >&2
`;

const HOOK = '.git/hooks/commit-msg';

function withHook(text) {
  const world = newWorld();
  const { repo } = world.project();
  repo.write({ [HOOK]: text });
  chmodSync(join(repo.path, HOOK), 0o755);
  return { world, repo };
}

test("the first release's hook works after an upgrade in place, and is left as it is", async () => {
  const { repo } = withHook(releasedHook(process.execPath, GCR));
  repo.git('commit', '--allow-empty', '-m', 'all: try');
  expect(repo.changeId()).toMatch(/^I\w{40}$/);
  expect((await repo.ok('hooks')).stdout).toContain('commit-msg: already installed');
});

test.each([
  ['Node', `'/old/ann'\\''s node'`, GCR],
  ['gcr', process.execPath, '/old/bin/gcr'],
])(
  "a hook that starts another %s is seen by doctor and refreshed, keeping the user's lines",
  async (_, node, script) => {
    const { repo } = withHook(`${releasedHook(node, script)}# mine\n`);
    expect((await repo.gcr('doctor')).stdout).toContain(`commit-msg starts another install: ${node} ${script}`);
    await repo.ok('pending', '-l');
    expect(repo.read(HOOK)).toBe(`${releasedHook(process.execPath, GCR)}# mine\n`);
    repo.git('commit', '--allow-empty', '-m', 'all: try');
    expect(repo.changeId()).toBeDefined();
  },
);

test('gcr under another name is not another install, and shared hooks are refreshed only on request', async () => {
  const { world, repo } = withHook('');
  symlinkSync(GCR, join(world.bin, 'git-gcr'));
  repo.write({ [HOOK]: releasedHook(process.execPath, join(world.bin, 'git-gcr')) });
  expect((await repo.ok('hooks')).stdout).toContain('commit-msg: already installed');

  const shared = world.folder('shared');
  shared.write({ 'commit-msg': releasedHook('/old/node', GCR) });
  repo.git('config', 'core.hooksPath', shared.path);
  await repo.ok('pending', '-l');
  expect(shared.read('commit-msg')).toContain('/old/node');
  expect((await repo.ok('hooks', '--shared')).stdout).toContain('commit-msg: refreshed');
  expect(shared.read('commit-msg')).toBe(releasedHook(process.execPath, GCR));
});

/** A copy of the built gcr, with a code cache of its own in the default place. */
function installed() {
  const world = newWorld();
  const install = world.folder('install');
  for (const name of ['bin', 'dist']) cpSync(join(ROOT, name), join(install.path, name), { recursive: true });
  // Reports each script that V8 took from a cache.
  install.write({
    'spy.js': `const vm = require('node:vm');
      vm.Script = class extends vm.Script {
        constructor(...args) { super(...args); if (this.cachedDataRejected === false) console.error(args[1].filename); }
      };`,
  });
  const env = { GCR_CODE_CACHE: undefined, XDG_CACHE_HOME: join(world.dir, 'cache') };
  const builds = join(env.XDG_CACHE_HOME, 'gcr', 'compiled');
  return {
    install,
    builds,
    version: (more = {}) =>
      install.run(process.execPath, ['-r', './spy.js', 'bin/gcr.js', 'version'], { env: { ...env, ...more } }),
    cacheFiles: () =>
      readdirSync(builds, { recursive: true })
        .map((name) => join(builds, name))
        .filter((path) => statSync(path).isFile()),
  };
}

const VERSION = expect.stringMatching(/^gcr \d+\.\d+\.\d+\n$/);

test('the second run starts from the code cache, and a damaged cache is made anew', async () => {
  const { version, cacheFiles } = installed();
  expect(await version()).toMatchObject({ stdout: VERSION, stderr: '' });
  const cached = await version();
  expect(cached.stderr.trim().split('\n')).toHaveLength(cacheFiles().length);
  expect(cached.stderr).toContain('main-');
  for (const path of cacheFiles()) {
    const bytes = readFileSync(path);
    writeFileSync(path, bytes.fill(0xa5, bytes.length >> 1, (bytes.length * 3) >> 2));
  }
  expect(await version()).toMatchObject({ status: 0, stdout: VERSION, stderr: '' });
  expect(await version()).toEqual(cached);
  expect(await version({ GCR_CODE_CACHE: 'off' })).toMatchObject({ stdout: VERSION, stderr: '' });
});

test('a chunk that is patched to the same length does not run from its old cache', async () => {
  const { install, version } = installed();
  await version();
  const chunk = `dist/${readdirSync(join(install.path, 'dist')).find((name) => name.startsWith('version-'))}`;
  install.write({ [chunk]: install.read(chunk).replaceAll('`gcr ', '`GCR ') });
  expect((await version()).stdout).toMatch(/^GCR /);
});

test('the caches of old builds are removed, and a cache that cannot be written is done without', async () => {
  const { install, builds, version } = installed();
  for (const name of ['old', 'recent']) mkdirSync(join(builds, name), { recursive: true });
  utimesSync(join(builds, 'old'), 1, 1);
  await version();
  expect(readdirSync(builds)).toEqual(['recent', expect.stringContaining(process.version)]);
  expect(await version({ XDG_CACHE_HOME: join(install.path, 'spy.js') })).toMatchObject({ status: 0, stdout: VERSION });
});

test('a crash report names the functions, and the help names --version', async () => {
  const folder = newWorld().folder('.');
  expect((await folder.gcr('nonsense', { env: { GCR_DEBUG: '1' } })).stderr).toMatch(
    /at usageError .*\n.*at findCommand /,
  );
  expect((await folder.ok('help')).stdout).toContain('--version');
  expect((await folder.ok('--version')).stdout).toEqual(VERSION);
});
