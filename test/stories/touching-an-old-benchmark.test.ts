import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';

const OLD = `package p

import (
	"sync"
	"testing"
)

func BenchmarkGet(b *testing.B) {
	fill(10)
	each := b.N / 4
	var wg sync.WaitGroup
	for range 4 {
		wg.Go(func() {
			for range each {
				get(1)
			}
		})
	}
	wg.Wait()
}
`;

async function findingsAfter(edited) {
  const { repo } = newWorld().project({ 'go.mod': 'module p\n\ngo 1.25\n', 'p_test.go': OLD });
  repo.commit('p: edit the benchmarks', { 'p_test.go': edited });
  const { stdout } = await repo.gcr('check', '--offline', '--only=bench', '--json');
  return JSON.parse(stdout).findings.map(({ rule, severity, line }) => `${line} ${severity} ${rule}`);
}

test("an old mistake is not the contributor's, unless the change touches a part of it", async () => {
  expect(await findingsAfter(OLD.replace('fill(10)', 'fill(20)').replace('get(1)', 'get(2)'))).toEqual([]);
  expect(await findingsAfter(OLD.replace('b.N / 4', 'b.N/4 + 1'))).toEqual(['13 error bench/run-parallel']);
});

test('a new b.N loop gets a note where go.mod allows b.Loop', async () => {
  const added = '\nfunc BenchmarkPut(b *testing.B) {\n\tfor range b.N {\n\t\tput()\n\t}\n}\n';
  expect(await findingsAfter(OLD + added)).toEqual(['23 note bench/prefer-loop']);
});
