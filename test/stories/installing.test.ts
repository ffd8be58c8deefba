import { cpSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { runTool } from '../support/downloads.ts';
import { newWorld } from '../support/story.ts';
import { ROOT } from '../support/world.ts';

const has = (program) => runTool(program, ['--version']).ok;

test('the packed tarball installs without warnings or network, and does the main job', async () => {
  const world = newWorld();
  // Packing in the checkout would rebuild the bundle under the other tests.
  const source = world.folder('source');
  for (const name of ['bin', 'docs', 'src', 'scripts', 'LICENSE', 'package.json'])
    cpSync(join(ROOT, name), join(source.path, name), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(source.path, 'node_modules'));
  const manifest = source.read('package.json');
  const prefix = join(world.dir, 'prefix');
  const npm = (...args) => source.run('npm', [...args, '--offline', '--no-audit', '--no-fund', '--no-update-notifier']);
  expect((await npm('pack', '--pack-destination', join(world.dir, 'missing'))).status).not.toBe(0);
  expect(source.read('package.json')).toBe(manifest);
  const tarball = join(source.path, (await npm('pack', '--silent')).stdout.trim());
  expect(source.read('package.json')).toBe(manifest);
  expect(statSync(tarball).size).toBeLessThan(1.125 * 2 ** 20);
  expect(await npm('install', '--global', '--prefix', prefix, tarball)).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(join(prefix, 'bin'))).toEqual(['gcr', 'git-gcr']);
  const licences = world.folder('prefix').read('lib/node_modules/gcr/dist/THIRD-PARTY-LICENSES.txt');
  for (const name of ['commander', 'simple-git', '@octokit/rest', 'inquirer', 'tree-sitter-go'])
    expect(licences).toContain(`\n${name} `);
  expect(licences).toMatch(/dict-en-common-misspellings \S+\s+Attribution-ShareAlike 4.0 International/);
  expect(world.folder('prefix').read('lib/node_modules/gcr/dist/misspellings.txt')).toMatch(
    /^# From .*\n.*CC BY-SA 4.0/,
  );

  world.env.PATH = join(prefix, 'bin') + delimiter + world.env.PATH;
  const { repo, upstream } = world.project();
  repo.stage({ 'a/a_test.go': 'package a\n\nimport "testing"\n\nfunc BenchmarkA(b *testing.B) {\n\tb.N = 1\n}\n' });
  await repo.run('git', ['gcr', 'change', '-m', 'a: add a benchmark', 'work']);
  expect((await repo.run('gcr', ['mail'])).stderr).toContain('[bench/');
  await repo.run('gcr', ['mail', '--skip', 'bench']);
  expect(upstream.hash('refs/for/main')).toBe(repo.hash());
  if (has('man')) expect((await repo.run('git', ['gcr', '--help'])).stdout).toContain('EVERYDAY');
});

test('bash completes commands, flags, rule ids and branches', async () => {
  const { repo } = newWorld().project();
  repo.git('branch', 'work$(id)');
  const script = (await repo.ok('completion', 'bash')).stdout;
  const complete = async (...words) => {
    const call = `COMP_WORDS=(gcr "$@"); COMP_CWORD=$#; _gcr; echo "\${COMPREPLY[*]}"`;
    return (await repo.run('bash', ['-c', script + call, 'bash', ...words])).stdout.trim();
  };
  expect(await complete('sy')).toBe('sync sync-branch');
  expect(await complete('m', '--try')).toBe('--trybot');
  expect(await complete('check', '--skip', 'cla/')).toBe('cla/signed');
  expect(await complete('change', 'wo')).toBe('work$(id)');
});

test.skipIf(!has('fish'))('fish completes flags', async () => {
  const { repo } = newWorld().project();
  const script = (await repo.ok('completion', 'fish')).stdout;
  expect((await repo.run('fish', ['-c', `${script}\ncomplete -C 'gcr mail --try'`])).stdout).toMatch(/^--trybot\t/);
});

test.skipIf(!has('zsh'))('zsh loads its completion', async () => {
  const { repo } = newWorld().project();
  const script = (await repo.ok('completion', 'zsh')).stdout;
  expect(await repo.run('zsh', ['-fc', `autoload compinit; compinit -u\n${script}\necho $_comps[gcr]`])).toMatchObject({
    stdout: '_gcr\n',
    stderr: '',
  });
});
