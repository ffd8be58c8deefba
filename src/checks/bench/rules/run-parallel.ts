import type { Rule } from '../../rule.ts';
import type { Split } from '../analysis/work-loop.ts';
import { poolCauses } from '../analysis/worker-pool.ts';
import { eachBenchmark } from '../each-benchmark.ts';
import { rewriteWithRunParallel } from '../rewrite/parallel-rewrite.ts';
import { indentLines } from '../rewrite/tree-edits.ts';

function describe(split: Exclude<Split, 'none'>, b: string): string {
  return {
    division: `divide ${b}.N among themselves`,
    counter: `count off ${b}.N on a shared counter`,
    tokens: `take ${b}.N tokens from a channel`,
    'b.Loop': `share ${b}.Loop, which is not safe for concurrent use`,
  }[split];
}

export const runParallel: Rule<'benchmarks'> = {
  id: 'bench/run-parallel',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'identical workers that share b.N use b.RunParallel',
  reason:
    'RunParallel starts one goroutine per GOMAXPROCS, so the benchmark follows -cpu, and hands out exactly b.N iterations at little cost. Workers written by hand tend to drop the remainder of a division, ignore -cpu, or measure their own counter or channel. RunParallel cannot start an exact number of goroutines, so gcr shows the rewrite and never applies it.',
  bad: `func BenchmarkGet(b *testing.B) {
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() {
			for range b.N / 8 {
				cache.Get("key")
			}
		})
	}
	wg.Wait()
}`,
  good: `func BenchmarkGet(b *testing.B) {
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			cache.Get("key")
		}
	})
}`,
  guideline: 'https://pkg.go.dev/testing#B.RunParallel',
  check: eachBenchmark((benchmark, { pools }) => {
    const pool = pools.get(benchmark);
    const split = pool?.loops[0].split;
    if (!pool || !split || split === 'none') return [];
    const { b } = benchmark;
    const { code, isWhole } = rewriteWithRunParallel(pool);
    const isIndexed = /:= 0; \w+\.Next\(\)/.test(code);
    const caveat = isIndexed ? ` Their shares are uneven, so the index of one may run up to ${b}.N.` : '';
    const hint = [
      isWhole
        ? 'Write it like this, and update the imports:'
        : 'Replace the workers, and the wait for them, along these lines:',
      indentLines(
        code.replace(/^\t+/gm, (tabs) => '    '.repeat(tabs.length)),
        '  ',
      ),
      `It starts GOMAXPROCS goroutines, which -cpu sets.${caveat} For more per CPU, call ${b}.SetParallelism first.`,
    ].join('\n');
    const message = `These identical goroutines ${describe(split, b)}; ${b}.RunParallel does that job exactly, and follows -cpu.`;
    return [{ at: pool.site, causes: poolCauses(pool), message, hint }];
  }),
};
