import type { Rule } from '../../rule.ts';
import { calledName } from '../analysis/expressions.ts';
import { eachBenchmark } from '../each-benchmark.ts';

export const runInLoop: Rule<'benchmarks'> = {
  id: 'bench/run-in-loop',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'RunParallel and Run are not called in a b.N loop',
  reason:
    'RunParallel performs b.N operations by itself, so a b.N loop around it does b.N times too much. A benchmark that calls Run is itself run once and not measured, so a b.N loop around Run is pointless, which is a warning.',
  bad: `func BenchmarkGet(b *testing.B) {
	for range b.N {
		b.RunParallel(func(pb *testing.PB) {
			for pb.Next() {
				cache.Get("key")
			}
		})
	}
}`,
  good: `func BenchmarkGet(b *testing.B) {
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			cache.Get("key")
		}
	})
}`,
  guideline: 'https://pkg.go.dev/testing#B.RunParallel',
  check: eachBenchmark((benchmark) => {
    const { b } = benchmark;
    const calls = benchmark.calls('RunParallel', 'Run').filter((call) => !benchmark.parallelBodyAround(call));
    return benchmark.measuringLoops.flatMap((loop) => {
      const [first, ...rest] = calls.filter((call) => loop.contains(call));
      if (!first) return [];
      const isRun = calledName(first) === 'Run';
      return [
        {
          at: first,
          causes: [loop, ...rest],
          message: isRun
            ? `${b}.Run measures the sub-benchmark with a count of its own, so the loop around it is pointless.`
            : `${b}.RunParallel already runs ${b}.N iterations, so the loop around it squares the work.`,
          hint: isRun ? 'Remove the outer loop, and loop inside the sub-benchmark.' : 'Remove the outer loop.',
          atMost: isRun ? ('warning' as const) : undefined,
        },
      ];
    });
  }),
};
