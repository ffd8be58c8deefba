import { execFileSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { vet } from '../../src/checks/go/rules/vet.ts';
import { checkJson, goMod, goProject } from '../support/go-project.ts';
import { goTool, hasGo } from '../support/go-tools.ts';

const LIB = 'package lib\n\nfunc Size() int { return 1 }\n';
const RENAMED = LIB.replace('Size', 'Len');
const USER = 'package app\n\nimport "example.com/m/lib"\n\nvar n = lib.Size()\n';
const broken = (name = 'p', head = '') => `${head}package ${name}\n\nvar x = missing\n`;
const build = (repo, ...args) => checkJson(repo, 'build,go/vet', ...args);
const which = (name) => execFileSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).trim();

describe.skipIf(!hasGo)('compiling', { timeout: 300_000 }, () => {
  test('sees the commit and not the work tree', async () => {
    const repo = goProject();
    repo.commit('p: add', { 'p/p.go': broken() });
    repo.write({ 'p/p.go': 'package p\n' });
    const before = repo.state();
    const { status, shown, findings } = await build(repo);
    expect([status, shown]).toEqual([1, ['p/p.go:3 build/compile']]);
    expect(findings[0].message).toContain('undefined: missing');
    expect(repo.state()).toEqual(before);
  });

  test('reaches tests, importers, and importers in another module', async () => {
    const repo = goProject({
      'lib/lib.go': LIB,
      'app/app.go': USER,
      'tool/go.mod': `${goMod('1.22', 'example.com/tool')}\nrequire example.com/m v0.0.0\n\nreplace example.com/m => ../\n`,
      'tool/app.go': USER,
    });
    repo.commit('lib: rename', { 'lib/lib.go': RENAMED });
    expect((await build(repo)).shown).toEqual(['app/app.go:5 build/compile', 'tool/app.go:5 build/compile']);
    repo.commit('lib: test', { 'lib/lib_test.go': broken('lib') });
    expect((await build(repo, 'HEAD')).shown).toEqual(['lib/lib_test.go:3 build/compile']);
  });

  test('takes a file for another platform or tag to that', async () => {
    const repo = goProject({ 'p/p.go': 'package p\n' });
    repo.commit('p: port', { 'p/x_plan9.go': broken(), 'q/q.go': broken('q', '//go:build special\n\n') });
    const { findings } = await build(repo);
    expect(findings).toMatchObject([
      { path: 'p/x_plan9.go', message: expect.stringContaining('GOOS=plan9') },
      { path: 'q/q.go', message: expect.stringContaining('-tags=special') },
    ]);
  });

  test('finds an untouched file for another platform that used a removed name', async () => {
    const repo = goProject({ 'lib/lib.go': LIB, 'lib/a_plan9.go': 'package lib\n\nvar n = Size()\n' });
    repo.commit('lib: rename', { 'lib/lib.go': RENAMED });
    expect((await build(repo)).shown).toEqual(['lib/a_plan9.go:3 build/compile']);
  });

  test('finds a constant that overflows where int has 32 bits', async () => {
    const repo = goProject({ 'lib/lib.go': LIB });
    repo.commit('lib: grow', { 'lib/lib.go': LIB.replace('1', '1 << 40') });
    expect((await build(repo)).findings).toMatchObject([{ message: expect.stringMatching(/GOARCH=386.*overflows/) }]);
  });

  test('goes on past a folder that cannot be built, and does not call that folder passed', async () => {
    const repo = goProject();
    repo.commit('gen: add', { 'gen/gen.go': '//go:build ignore\n\npackage gen\n' });
    expect((await build(repo)).groups.build).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining('gen/gen.go was not compiled'),
    });
    repo.commit('p: add', { 'gen/more.go': '//go:build ignore\n\npackage gen\n', 'p/p.go': vet.bad });
    expect((await build(repo, 'HEAD')).shown).toEqual(['p/p.go:5 go/vet']);
  });

  test('does not blame the change for what its parent had broken', async () => {
    const repo = goProject({ 'p/p.go': broken() });
    repo.commit('p: add y', { 'p/p.go': broken('p', '// Package p is broken.\n') });
    expect(await build(repo)).toMatchObject({ status: 0, shown: [], groups: { build: { status: 'skipped' } } });
    repo.commit('p: add z', { 'p/z.go': 'package p\n\nvar z = absent\n' });
    expect((await build(repo)).shown).toEqual(['p/z.go:3 build/compile']);
  });

  test('finds a go.mod that does not parse', async () => {
    const repo = goProject({ 'lib/lib.go': LIB });
    repo.commit('all: update', { 'go.mod': `${goMod()}\nrequires example.com/x v1.0.0\n` });
    expect((await build(repo)).shown).toEqual(['go.mod:5 build/compile']);
    expect((await checkJson(repo, 'go/vet')).shown).toEqual(['go.mod:5 go/vet']);
  });

  test.each([
    ['1.21', 'func f() {\n\tfor range 3 {\n\t}\n}\n', 'p/p.go:4 build/compile'],
    ['1.21', 'import "reflect"\n\nvar t = reflect.TypeFor[int]()\n', 'p/p.go:5 go/vet'],
    ['1.18', 'import "strings"\n\nvar s = strings.CutPrefix\n', 'p/p.go:5 build/go-version'],
  ])('holds the code to go %s: %j', async (version, code, finding) => {
    const repo = goProject({ 'go.mod': goMod(version) });
    repo.commit('p: add', { 'p/p.go': `package p\n\n${code}` });
    expect((await build(repo)).shown).toEqual([finding]);
  });

  test('is off outside the Go project until it is turned on', async () => {
    const repo = goProject({}, 'gerrit: on\n');
    repo.commit('Add p', { 'p/p.go': broken() });
    expect((await checkJson(repo, 'build,go')).shown).toEqual([]);
    repo.git('config', 'gcr.rule.build', 'error');
    expect((await build(repo)).shown).toEqual(['p/p.go:3 build/compile']);
  });

  test('runs nothing of the repository, and fetches no toolchain', async () => {
    const repo = goProject();
    const mark = join(repo.world.dir, 'ran');
    const writes = `package p\n\nimport "os"\n\nfunc init() { os.WriteFile(${JSON.stringify(mark)}, nil, 0o666) }\n`;
    repo.commit('p: add', {
      'codereview.cfg': 'issuerepo: golang/go\ntest: true\ngenerate: true\n',
      'p/p.go': `package p\n\n//go:generate touch ${mark}\n`,
      'p/p_test.go': writes,
    });
    expect((await build(repo)).groups.build.status).toBe('passed');
    expect(existsSync(mark)).toBe(false);
    repo.commit('all: update', { 'go.mod': goMod('1.999') });
    expect((await build(repo, 'HEAD', { env: { GOTOOLCHAIN: 'auto' } })).groups.build).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining('asks for Go 1.999'),
    });
  });

  test('is unknown past the budget, and that is not remembered', async () => {
    const repo = goProject();
    repo.commit('p: add', { 'p/p.go': broken() });
    const { status, groups } = await build(repo, '--budget', '0.001');
    expect([status, groups.build]).toMatchObject([
      0,
      { status: 'unknown', reason: expect.stringContaining('--budget 0') },
    ]);
    expect((await build(repo, '--budget', '0')).status).toBe(1);
    expect((await repo.gcr('check', '--budget', 'soon')).status).toBe(2);
  });
});

describe.skipIf(!hasGo || process.platform === 'win32')('the Go toolchain', { timeout: 300_000 }, () => {
  test('is not started again for a tree that it has seen', async () => {
    const repo = goProject();
    const log = join(repo.world.dir, 'calls');
    repo.world.script('go', `echo "$1" >> ${log}\nexec ${which('go')} "$@"`);
    repo.commit('p: add', { 'p/p.go': vet.bad });
    const first = await build(repo);
    const calls = repo.read('../calls');
    repo.git('commit', '-q', '--amend', '-m', 'p: reword');
    expect([first.shown, (await build(repo)).shown]).toEqual([['p/p.go:5 go/vet'], ['p/p.go:5 go/vet']]);
    expect(repo.read('../calls')).toBe(calls);
  });

  test('is named as the cure when it is missing', async () => {
    const repo = goProject();
    repo.commit('p: add', { 'p/p.go': broken() });
    symlinkSync(which('git'), join(repo.world.bin, 'git'));
    const { status, groups } = await build(repo, { env: { PATH: repo.world.bin } });
    expect([status, groups.build.status]).toEqual([0, 'skipped']);
    expect(groups.build.reason).toContain('Install Go');
  });

  test("must be the checkout's own in Go's repository", async () => {
    const repo = goProject({ 'src/go.mod': goMod('1.22', 'std'), 'src/make.bash': '', 'src/cmd/dist/build.go': '' });
    repo.commit('p: add', { 'src/p/p.go': broken() });
    const { status, groups } = await build(repo);
    expect([status, groups.build.status]).toEqual([0, 'skipped']);
    expect(groups.build.reason).toContain('./make.bash');
  });

  test('includes staticcheck, on touched lines, once that is installed', async () => {
    const loud = (name) => `\nvar Err${name} = errors.New("Disk is full")\n`;
    const old = `package p\n\nimport "errors"\n${loud('Old')}`;
    const repo = goProject({ 'p/p.go': old });
    repo.commit('p: add', { 'p/p.go': old + loud('New') });
    symlinkSync(goTool('staticcheck'), join(repo.world.bin, 'staticcheck'));
    expect((await checkJson(repo, 'build,go')).shown).toEqual(['p/p.go:7 go/staticcheck']);
  });
});

describe.skipIf(!hasGo)('go.mod and go.sum', { timeout: 300_000 }, () => {
  const files = {
    'go.mod': `${goMod()}\nrequire example.com/dep v1.0.0\n\nreplace example.com/dep => ./dep\n`,
    'dep/go.mod': goMod('1.22', 'example.com/dep'),
    'dep/dep.go': 'package dep\n',
  };

  test('are tidied by --fix when the last import of a module goes', async () => {
    const repo = goProject({ ...files, 'p/p.go': 'package p\n\nimport _ "example.com/dep"\n' });
    repo.commit('p: do without dep', { 'p/p.go': 'package p\n' });
    expect((await build(repo)).shown).toEqual(['go.mod build/tidy']);
    expect((await build(repo, '--fix')).shown).toEqual([]);
    expect([repo.read('go.mod').includes('require'), repo.status()]).toEqual([false, '']);
  });

  test('are not held against a change when they were untidy before', async () => {
    const repo = goProject({ ...files, 'p/p.go': 'package p\n' });
    repo.commit('all: explain', { 'go.mod': `// A module.\n${files['go.mod']}` });
    expect((await build(repo)).shown).toEqual([]);
  });
});
