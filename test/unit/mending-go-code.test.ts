import { describe, expect, test } from 'vitest';
import { inspector } from '../../src/services/checking/code.ts';
import { scopeOf, selectCommits } from '../../src/services/checking/scope.ts';
import { openProject } from '../../src/services/project/project.ts';
import { contextIn } from '../support/context.ts';
import { hasGo } from '../support/go-tools.ts';
import { newWorld } from '../support/story.ts';

const GO_MOD = { 'go.mod': 'module example.com/m\n\ngo 1.21\n' };

async function mends(repo, paths?) {
  const project = await openProject(contextIn(repo));
  const subject = paths ? { kind: 'files', paths } : await selectCommits(project, undefined);
  const mended = await inspector.mend(await scopeOf(project, subject, {}));
  return Object.fromEntries([...mended].map(([commit, { files }]) => [commit, Object.fromEntries(files)]));
}

describe.skipIf(!hasGo)('mending Go code', () => {
  test('changes the touched lines of the commit at fault, and leaves the file formatted', async () => {
    const old = 'package p\n\nvar old interface{} //habit\n';
    const { repo } = newWorld().project({ ...GO_MOD, 'a.go': old });
    const first = repo.commit('p: add t', {
      'a.go': `${old}\ntype t struct {\n\ta interface{} // one\n\tb int         // two\n}\n`,
    });
    const second = repo.commit('p: add f', { 'b.go': 'package p\n\n//go: noinline\nfunc f( ) {}\n' });
    expect(await mends(repo)).toEqual({
      [first]: { 'a.go': `${old}\ntype t struct {\n\ta any // one\n\tb int // two\n}\n` },
      [second]: { 'b.go': 'package p\n\n//go:noinline\nfunc f() {}\n' },
    });
  });

  test('keeps line ends that git converts, and leaves alone what is not UTF-8', async () => {
    const { repo } = newWorld().project(GO_MOD);
    repo.git('config', 'core.autocrlf', 'true');
    repo.write({
      'a.go': 'package p\r\n\r\nvar x=1 //one\r\n',
      'b.go': Buffer.from('package p\n\nvar y = 1 //caf\xe9\n', 'latin1'),
    });
    expect(await mends(repo, ['.'])).toEqual({ '': { 'a.go': 'package p\r\n\r\nvar x = 1 // one\r\n' } });
  });
});
