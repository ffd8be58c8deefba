import { describe, expect, test } from 'vitest';
import { goProject } from '../support/go-project.ts';
import { hasGo } from '../support/go-tools.ts';
import { newWorld } from '../support/story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';

const BENCHMARK = `package p

import (
	"runtime"
	"sync"
	"testing"
)

func work() {}

func BenchmarkWork(b *testing.B) {
	workers := 4 * runtime.GOMAXPROCS(0)
	var wg sync.WaitGroup
	for range workers {
		wg.Add(1)
		go func() {
			defer wg.Done()
			for range b.N / workers {
				work()
			}
		}()
	}
	wg.Wait()
}
`;
const FIX = ['check', '--offline', '--only', 'bench', '--fix'];

function project(text = BENCHMARK) {
  const repo = goProject();
  repo.commit('p: measure work', { 'p/p_test.go': text });
  return repo;
}

function expectRewritten(text) {
  expect(text).toMatch(/import "testing"|import \(\n\t"testing"\n\)/);
  expect(text).toMatch(/b\.SetParallelism\(4\)\n\tb\.RunParallel/);
  expect(text).not.toMatch(/wg|sync|runtime/);
}

describe.skipIf(!hasGo)('the RunParallel rewrite', { timeout: 300_000 }, () => {
  test('needs --unsafe, is shown as a diff, and can be undone', async () => {
    const repo = project();
    const hash = repo.hash();
    expect([(await repo.gcr(...FIX, '-y')).status, repo.hash()]).toEqual([1, hash]);
    expect((await repo.ok(...FIX, '--unsafe')).stdout).toMatch(/^-\twg.Wait\(\)$/m);
    expectRewritten(repo.read('p/p_test.go'));
    expect(repo.status()).toBe('');
    await repo.ok('undo');
    expect(repo.hash()).toBe(hash);
  });

  test('is not kept unless it compiles', async () => {
    const repo = project(BENCHMARK.replace('func work() {}\n\n', ''));
    const hash = repo.hash();
    const { status, stderr } = await repo.gcr(...FIX, '--unsafe');
    expect([status, repo.hash()]).toEqual([1, hash]);
    expect(stderr).toMatch(/was not rewritten.*undefined:\s+work/s);
  });

  test('works on files, in a module or outside one', async () => {
    const plain = newWorld().folder('plain');
    plain.write({ 'p/p_test.go': BENCHMARK });
    for (const folder of [project(), plain]) {
      expect((await folder.ok(...FIX, '--unsafe', '--files', 'p')).stderr).toContain('+\tb.RunParallel');
      expectRewritten(folder.read('p/p_test.go'));
    }
  });

  test.skipIf(!hasTerminal)('is offered on a terminal, after its diff', async () => {
    const repo = project();
    const declined = await onTerminal(repo, FIX, ['+\tb.RunParallel', ''], ['Apply it?', `n${KEY.enter}`]);
    expect([declined.status, repo.read('p/p_test.go')]).toEqual([1, BENCHMARK]);
    expect((await onTerminal(repo, FIX, ['Apply it?', KEY.enter])).status).toBe(0);
    expectRewritten(repo.read('p/p_test.go'));
  });
});
