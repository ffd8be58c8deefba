import { describe, expect, test } from 'vitest';
import { checkJson, goMod, goProject } from '../support/go-project.ts';
import { hasGo } from '../support/go-tools.ts';

const build = (repo, ...args) => checkJson(repo, 'build,go/vet', ...args);
const BROKEN = 'package p\n\nvar x = missing\n';
const LIB = 'package lib\n\nfunc Size() int { return 1 }\n';
const USER = 'package app\n\nimport "example.com/m/lib"\n\nvar n = lib.Size()\n';
const TOOL = goMod('1.22', 'example.com/tool');

describe.skipIf(!hasGo)('other platforms and tags', { timeout: 300_000 }, () => {
  test('are compiled where they use a field without naming its type', async () => {
    const config = 'package p\n\ntype config struct{ old int }\n\nvar usual config\n';
    const repo = goProject({ 'p/p.go': config, 'p/p_plan9.go': 'package p\n\nvar n = usual.old\n' });
    repo.commit('p: rename', { 'p/p.go': config.replace('old', 'fresh') });
    expect((await build(repo)).shown).toEqual(['p/p_plan9.go:3 build/compile']);
  });

  test('are compiled when they lack a function that shared code begins to call', async () => {
    const page = '//go:build !plan9\n\npackage lib\n\nfunc page() int { return 4 }\n';
    const repo = goProject({ 'lib/lib.go': LIB, 'lib/page.go': page });
    repo.commit('lib: use pages', { 'lib/lib.go': LIB.replace('1', 'page()') });
    expect((await build(repo)).findings).toMatchObject([{ message: expect.stringMatching(/plan9.*undefined: page/) }]);
  });

  test("include a command's main function, with the rest of its package", async () => {
    const main = '//go:build special\n\npackage main\n\nfunc main() { help() }\n';
    const repo = goProject({ 'c/help.go': 'package main\n\nfunc help() {}\n' });
    repo.commit('c: add main', { 'c/main.go': main });
    expect(await build(repo)).toMatchObject({ shown: [], groups: { build: { status: 'passed' } } });
    repo.commit('c: rename', { 'c/help.go': 'package main\n\nfunc assist() {}\n' });
    expect((await build(repo)).shown).toEqual(['c/main.go:5 build/compile']);
  });
});

describe.skipIf(!hasGo)('several modules', { timeout: 300_000 }, () => {
  test('are each built, though go.work leaves one out', async () => {
    const repo = goProject({ 'go.work': 'go 1.22\n\nuse .\n' });
    repo.commit('tool: add', { 'tool/go.mod': TOOL, 'tool/p.go': 'package p\n' });
    expect(await build(repo)).toMatchObject({ shown: [], groups: { build: { status: 'passed' } } });
    repo.commit('tool: add x', { 'tool/p.go': BROKEN });
    expect((await build(repo)).shown).toEqual(['tool/p.go:3 build/compile']);
  });

  test('are built when go.work drops one that they need', async () => {
    const work = 'go 1.22\n\nuse (\n\t.\n\t./tool\n)\n';
    const repo = goProject({ 'go.work': work, 'lib/lib.go': LIB, 'tool/go.mod': TOOL, 'tool/app.go': USER });
    repo.commit('all: drop a module', { 'go.work': work.replace('\t.\n', '') });
    expect((await build(repo)).shown).toEqual(['tool/app.go:3 build/compile']);
  });

  test('are built when the go.mod of one that they replace changes', async () => {
    const tool = `${TOOL}\nrequire example.com/m v0.0.0\n\nreplace example.com/m => ../\n`;
    const repo = goProject({ 'lib/lib.go': LIB, 'tool/go.mod': tool, 'tool/app.go': USER });
    repo.commit('all: need a later Go', { 'go.mod': goMod('1.23.0') });
    expect((await build(repo)).findings).toMatchObject([{ path: 'tool/go.mod', rule: 'build/compile' }]);
  });

  test('are not switched off by one that needs a later Go', async () => {
    const repo = goProject({ 'tool/go.mod': goMod('1.99', 'example.com/tool') });
    repo.commit('all: add', { 'tool/p.go': 'package p\n', 'p/p.go': BROKEN });
    expect(await build(repo)).toMatchObject({
      shown: ['p/p.go:3 build/compile'],
      groups: { build: { reason: expect.stringContaining('tool/go.mod asks for Go 1.99') } },
    });
  });

  test('may not gain a replacement from outside the repository', async () => {
    const repo = goProject({ 'lib/lib.go': LIB });
    repo.commit('all: try a fork', { 'go.mod': `${goMod()}\nreplace example.com/x => ../x\n` });
    expect(await build(repo)).toMatchObject({ status: 1, shown: ['go.mod:5 build/compile'] });
  });
});

describe.skipIf(!hasGo)('the change is blamed', { timeout: 300_000 }, () => {
  test('for an error that quotes words which a faulty machine might say', async () => {
    const repo = goProject();
    repo.commit('p: add', { 'p/p.go': 'package p\n\nvar err error = "permission denied"\n' });
    expect((await build(repo)).shown).toEqual(['p/p.go:3 build/compile']);
  });

  test('for no error in a package that it only moves', async () => {
    const repo = goProject({ 'p/p.go': BROKEN });
    repo.git('mv', 'p', 'q');
    repo.git('commit', '-qm', 'q: move');
    expect(await build(repo)).toMatchObject({ shown: [], groups: { build: { status: 'skipped' } } });
  });

  test('for deleting a file that a package further up embeds', async () => {
    const embeds = 'package p\n\nimport _ "embed"\n\n//go:embed q/a.txt\nvar s string\n';
    const repo = goProject({ 'p/p.go': embeds, 'p/q/q.go': 'package q\n', 'p/q/a.txt': 'a\n' });
    repo.git('mv', 'p/q/a.txt', 'p/q/b.txt');
    repo.git('commit', '-qm', 'p/q: rename');
    expect((await build(repo)).shown).toEqual(['p/p.go:5 build/compile']);
  });

  test('for a subtest that it breaks beside one that failed before, whatever was checked earlier', async () => {
    const tests = `package p

import (
	"os"
	"testing"
)

func TestAll(t *testing.T) {
	t.Run("old", func(t *testing.T) { t.Fail() })
	t.Run("new", func(t *testing.T) {
		if text, _ := os.ReadFile("testdata/a"); string(text) != "a" {
			t.Fail()
		}
	})
}
`;
    const repo = goProject({ 'p/p_test.go': tests, 'p/testdata/a': 'a' });
    repo.commit('p: change the data', { 'p/testdata/a': 'b' });
    repo.commit('lib: add', { 'lib/lib.go': LIB });
    expect((await build(repo)).shown).toEqual([]);
    expect((await build(repo, '--test')).shown).toEqual(['p build/test']);
  });
});
