import type { Rule } from '../../rule.ts';
import { functionOf, loopsAround } from '../analysis/control-flow.ts';
import { callsIn } from '../analysis/expressions.ts';
import { eachBenchmark } from '../each-benchmark.ts';

export const setParallelism: Rule<'benchmarks'> = {
  id: 'bench/set-parallelism',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'SetParallelism comes before RunParallel on the same b',
  reason:
    "SetParallelism only sets a number that the same benchmark's RunParallel reads when it starts. It does not reach sub-benchmarks, and is forgotten after each round. When a RunParallel misses it, the result is for the wrong number of goroutines; when there is none, the call is only useless, and is a warning.",
  bad: `func BenchmarkGet(b *testing.B) {
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			cache.Get("key")
		}
	})
	b.SetParallelism(8)
}`,
  good: `func BenchmarkGet(b *testing.B) {
	b.SetParallelism(8)
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			cache.Get("key")
		}
	})
}`,
  guideline: 'https://pkg.go.dev/testing#B.SetParallelism',
  check: eachBenchmark((benchmark) => {
    const { b, fn } = benchmark;
    const consumers = [...benchmark.members('RunParallel'), ...benchmark.escapes];
    const measures = benchmark.isEntry || benchmark.members('N', 'Loop', 'Run', 'RunParallel').length > 0;
    return benchmark.calls('SetParallelism').flatMap((call) => {
      const isInBody = benchmark.parallelBodyAround(call) !== undefined;
      const mayFollow = (consumer: typeof call): boolean =>
        call.precedes(consumer) ||
        functionOf(consumer) !== functionOf(call) ||
        loopsAround(call, fn).some((loop) => loop.contains(consumer));
      // A sub-benchmark that configures its parent is bench/parent-b's.
      if (!measures || !benchmark.owns(call) || (!isInBody && consumers.some(mayFollow))) return [];
      const missed = callsIn(fn, /^RunParallel$/);
      const isInChild = missed.length > 0 && !missed.some((each) => benchmark.owns(each));
      const hint =
        missed.length === 0
          ? `Remove it, or run the loop with ${b}.RunParallel.`
          : isInChild
            ? 'Call it in the sub-benchmark, on its own B, before RunParallel.'
            : `Move it above ${b}.RunParallel.`;
      const message = `${b}.SetParallelism has no effect here, because no ${b}.RunParallel follows it.`;
      return [
        { at: call, causes: missed, message, hint, atMost: missed.length === 0 ? ('warning' as const) : undefined },
      ];
    });
  }),
};
