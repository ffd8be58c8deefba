import type { Rule } from '../../rule.ts';
import type { Split } from '../analysis/work-loop.ts';
import { poolCauses } from '../analysis/worker-pool.ts';
import { eachBenchmark } from '../each-benchmark.ts';
import { rewriteWithRunParallel } from '../rewrite/parallel-rewrite.ts';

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
    'RunParallel starts one goroutine per GOMAXPROCS, so the benchmark follows -cpu, and hands out exactly b.N iterations at little cost. Workers written by hand tend to drop the remainder of a division, ignore -cpu, or measure their own counter or channel. gcr check --fix --unsafe rewrites the benchmark. Read the result: RunParallel starts a multiple of GOMAXPROCS goroutines, so a fixed number of workers that nothing else relies on is rounded up, and their shares are uneven.',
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
    const message = `These identical goroutines ${describe(split, b)}; ${b}.RunParallel does that job exactly, and follows -cpu.`;
    const mistake = { at: pool.site, causes: poolCauses(pool), message };
    const rewrite = rewriteWithRunParallel(pool);
    if ('edits' in rewrite) {
      const hint = `Run 'gcr check --fix --unsafe' to have it rewritten with ${b}.RunParallel, and read the diff.`;
      return [{ ...mistake, hint, edits: rewrite.edits, unsafe: true }];
    }
    const hint = [
      `gcr cannot rewrite this one, because ${rewrite.obstacle}. Replace the workers, and the wait for them, with:`,
      `  ${b}.RunParallel(func(pb *testing.PB) {`,
      '      for pb.Next() { /* one operation */ }',
      '  })',
    ];
    return [{ ...mistake, hint: hint.join('\n') }];
  }),
};
