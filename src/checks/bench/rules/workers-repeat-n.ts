import type { Rule } from '../../rule.ts';
import { limitOf } from '../analysis/control-flow.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import { isDeclaredIn } from '../analysis/variables.ts';
import { poolCauses } from '../analysis/worker-pool.ts';
import { eachBenchmark } from '../each-benchmark.ts';

/** Nobody starts this many workers to learn the cost of one operation. */
const STRESS_WORKERS = 500;

function isDeliberate({ benchmark, flow, startLoop }: WorkerPool): boolean {
  if (/stress|leak|torture|hammer|soak/i.test(benchmark.name) || benchmark.calls('ReportMetric').length > 0)
    return true;
  const limit = startLoop && limitOf(startLoop);
  if (!limit) return false;
  return flow.ingredientsOf(limit.child('right') ?? limit).some((node) => {
    if (node.is('int_literal')) return Number(node.text.replaceAll('_', '')) >= STRESS_WORKERS;
    // A count that comes from a caller, or from a table, is one point of a sweep.
    const { variable } = node;
    const source = variable?.declaration?.parent;
    return (
      source !== undefined &&
      (source.is('parameter_declaration', 'range_clause') ||
        (!isDeclaredIn(variable, benchmark.fn) && source.field === 'initializer'))
    );
  });
}

export const workersRepeatN: Rule<'benchmarks'> = {
  id: 'bench/workers-repeat-n',
  reads: 'benchmarks',
  levels: { go: 'warning', generic: 'off' },
  summary: 'workers do not each run all of b.N',
  reason:
    'ns/op is the elapsed time divided by b.N. When each of several identical goroutines runs b.N operations, the figure is the time of one operation per worker, and cannot be compared with that of other benchmarks. Stress tests and sweeps over the number of workers do this on purpose, and are not reported.',
  bad: `func BenchmarkGet(b *testing.B) {
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() {
			for range b.N {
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
    if (pool?.loops[0].split !== 'none' || isDeliberate(pool)) return [];
    const { b } = benchmark;
    return [
      {
        at: pool.site,
        causes: poolCauses(pool),
        message: `Each of these goroutines runs all ${b}.N iterations, so ns/op is the time of one operation per goroutine.`,
        hint: `Share the iterations out: call ${b}.RunParallel, and loop in its function with 'for pb.Next()'.`,
      },
    ];
  }),
};
