import { copyFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { requireFormatted } from '../../src/services/hooks/format-gate.ts';
import { openProject } from '../../src/services/project/project.ts';
import { contextIn } from '../support/context.ts';
import { hasGo } from '../support/go-tools.ts';
import { newWorld } from '../support/story.ts';

const UNTIDY = 'package  p\n';
const TIDY = 'package p\n';

/** What the gate refuses, or else what it says. */
async function gate(repo, { all = false, env = {} } = {}) {
  const said = [];
  const dialog = { say: (text) => said.push(text), warn: (text) => said.push(text) };
  const project = await openProject(contextIn(repo, { dialog, env: { ...repo.world.env, ...env } }));
  const passing = requireFormatted(project, { base: repo.hash(), all });
  return passing.then(
    () => said.join('\n'),
    (error) => `refused ${error.why}`,
  );
}

describe.skipIf(!hasGo)('the gofmt gate', () => {
  test('judges the index, or with `all` the work tree, and only files that changed', async () => {
    const { repo } = newWorld().project({ 'old.go': UNTIDY, 'b.go': TIDY });
    repo.stage({ 'a.go': UNTIDY, 'testdata/t.go': UNTIDY });
    repo.write({ 'a.go': TIDY, 'b.go': 'package p\nfunc {\n', 'untracked.go': UNTIDY });
    utimesSync(join(repo.path, 'old.go'), 1, 1);
    expect(await gate(repo)).toBe('refused a.go');
    expect(await gate(repo, { all: true })).toMatch(/^refused b\.go:2:6: .*$/);
  });

  test('reads the index that git names, and can be turned off', async () => {
    const { repo } = newWorld().project();
    const other = join(repo.path, '.git', 'other-index');
    copyFileSync(join(repo.path, '.git', 'index'), other);
    repo.stage({ 'a.go': UNTIDY });
    expect(await gate(repo, { env: { GIT_INDEX_FILE: other } })).toBe('');
    expect(await gate(repo, { env: { GIT_GOFMT_HOOK: 'off' } })).toBe('gofmt is not checked: GIT_GOFMT_HOOK is off.');
    repo.git('config', 'gcr.rule.go.gofmt', 'off');
    expect(await gate(repo)).toBe('');
  });

  test('objects to CRLF only where git would store it', async () => {
    const { repo } = newWorld().project({ 'a.go': TIDY });
    repo.write({ 'a.go': 'package q\r\n' });
    expect(await gate(repo, { all: true })).toBe('refused a.go');
    repo.git('config', 'core.autocrlf', 'true');
    expect(await gate(repo, { all: true })).toBe('');
    repo.write({ '.gitattributes': '* -text\n' });
    expect(await gate(repo, { all: true })).toBe('refused a.go');
  });
});
