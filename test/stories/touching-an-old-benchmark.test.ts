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

test.each([
  ['nested more than 500 deep', `\t_ = 1${' + 1'.repeat(600)}\n`],
  ['metrics more than 150 times', '\tb.ResetTimer()\n'.repeat(151)],
  ['in more than 100 places', '\tgo put()\n'.repeat(101)],
])('a function past a limit (%s) gets a note once it is touched, and is not called a pass', async (why, filler) => {
  const big = `${OLD}\nfunc BenchmarkBig(b *testing.B) {\n${filler}\tput(b.N)\n}\n`;
  const check = async (edited) => {
    const { repo } = newWorld().project({ 'go.mod': 'module p\n\ngo 1.25\n', 'p_test.go': big });
    repo.commit('p: edit the benchmarks', { 'p_test.go': edited });
    const { stdout } = await repo.gcr('check', '--offline', '--only=bench,go/too-large', '--json');
    const { findings, checks } = JSON.parse(stdout);
    return { findings, bench: checks.find(({ id }) => id === 'bench') };
  };
  expect(await check(big.replace('fill(10)', 'fill(20)'))).toMatchObject({ findings: [], bench: { status: 'passed' } });
  expect(await check(big.replace('put(b.N)', 'put(b.N + 1)'))).toMatchObject({
    findings: [
      { rule: 'go/too-large', severity: 'note', path: 'p_test.go', line: 22, message: expect.stringContaining(why) },
    ],
    bench: { status: 'skipped', reason: expect.stringContaining('BenchmarkBig in p_test.go') },
  });
});
