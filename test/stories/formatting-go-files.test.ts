import { chmodSync, existsSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hasGo } from '../support/go-tools.ts';
import { newWorld } from '../support/story.ts';

const UNTIDY = 'package  p\n';
const TIDY = 'package p\n';

function partlyStaged() {
  const world = newWorld();
  const { repo } = world.project({ 'old.go': UNTIDY });
  repo.commit('p: add', { 'committed.go': UNTIDY });
  const exempt = { 'test/t.go': UNTIDY, 'a/testdata/t.go': UNTIDY, 'vendor/v.go': UNTIDY };
  repo.stage({ 'staged.go': UNTIDY, 'sub/both.go': UNTIDY, 'sub/later.go': TIDY, ...exempt });
  repo.write({ 'staged.go': TIDY, 'sub/both.go': 'package   q\n', 'sub/later.go': UNTIDY, 'untracked.go': UNTIDY });
  utimesSync(join(repo.path, 'old.go'), 1, 1);
  return { world, repo };
}

describe.skipIf(!hasGo)('gcr gofmt', () => {
  test('-l names the version that needs formatting, as seen from the working folder', async () => {
    const { world, repo } = partlyStaged();
    const inSub = ['both.go (staged)', 'both.go (unstaged)', 'later.go (unstaged)'];
    const atTop = ['committed.go', 'staged.go (staged)'];
    expect((await repo.ok('gofmt', '-l')).stdout).toBe(
      [...atTop, ...inSub.map((name) => `sub/${name}`), ''].join('\n'),
    );
    expect((await world.folder('clone/sub').ok('gofmt', '-l')).stdout).toBe(
      [...atTop.map((name) => join(repo.path, name)), ...inSub, ''].join('\n'),
    );
  });

  test('formats the index and the work tree apart, and nothing under -n', async () => {
    const { repo } = partlyStaged();
    const versions = () => [repo.git('show', ':sub/both.go'), repo.read('sub/both.go'), repo.read('old.go')];
    await repo.ok('gofmt', '-n');
    expect(versions()).toEqual(['package  p', 'package   q\n', UNTIDY]);
    await repo.ok('gofmt');
    expect(versions()).toEqual(['package p', 'package q\n', UNTIDY]);
    expect((await repo.ok('gofmt', '-l')).stdout).toBe('');
  });

  test('reports a syntax error by its real name, formats the rest, and follows no link', async () => {
    const { repo } = newWorld().project();
    repo.write({ 'target.txt': UNTIDY });
    symlinkSync('target.txt', join(repo.path, 'link.go'));
    repo.git('add', 'link.go');
    repo.stage({ '-a.go': UNTIDY, 'broken.go': 'package p\n\n//line other.y:3\nfunc {\n' });
    const { status, stderr } = await repo.gcr('gofmt');
    expect([status, repo.read('-a.go'), repo.read('target.txt')]).toEqual([1, TIDY, UNTIDY]);
    expect(stderr).toContain('broken.go:3:');
  });

  test('keeps the CRLF line ends of a work tree that git converts', async () => {
    const { repo } = newWorld().project();
    repo.git('config', 'core.autocrlf', 'true');
    repo.stage({ 'a.go': 'package p\r\n', 'b.go': 'package  p\r\n' });
    expect((await repo.ok('gofmt', '-l')).stdout).toBe('b.go\n');
    await repo.ok('gofmt');
    expect([repo.read('b.go'), repo.git('show', ':b.go')]).toEqual(['package p\r\n', 'package p']);
  });

  test('uses a gofmt that was built in the repository, and never one that came with it', async () => {
    const { repo } = newWorld().project();
    const ran = join(repo.path, 'ran');
    repo.stage({ 'a.go': UNTIDY });
    repo.write({ 'bin/gofmt': `#!/bin/sh\ntouch '${ran}'\nexec gofmt "$@"\n` });
    chmodSync(join(repo.path, 'bin/gofmt'), 0o755);
    repo.git('add', 'bin/gofmt');
    expect([(await repo.ok('gofmt', '-l')).stdout, existsSync(ran)]).toEqual(['a.go\n', false]);
    repo.git('rm', '-q', '--cached', 'bin/gofmt');
    expect([(await repo.ok('gofmt', '-l')).stdout, existsSync(ran)]).toEqual(['a.go\n', true]);
  });
});
