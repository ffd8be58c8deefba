import type { Rule } from '../../rule.ts';
import { isPlainCall, statementOf } from '../analysis/control-flow.ts';
import { eachBenchmark } from '../each-benchmark.ts';

export const resetInLoop: Rule<'benchmarks'> = {
  id: 'bench/reset-in-loop',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'ResetTimer is not called in every iteration',
  reason:
    'ResetTimer discards the time measured so far. Called in every iteration, it leaves only the last one, which is then divided by b.N.',
  bad: `func BenchmarkGet(b *testing.B) {
	for range b.N {
		cache := fill()
		b.ResetTimer()
		cache.Get("key")
	}
}`,
  good: `func BenchmarkGet(b *testing.B) {
	cache := fill()
	b.ResetTimer()
	for range b.N {
		cache.Get("key")
	}
}`,
  guideline: 'https://pkg.go.dev/testing#B.ResetTimer',
  check: eachBenchmark((benchmark) => {
    const { b, measuringLoops } = benchmark;
    return benchmark.calls('ResetTimer').flatMap((call) => {
      const loop = measuringLoops.find((candidate) => candidate.child('body') === statementOf(call).parent);
      if (!loop || !isPlainCall(call) || benchmark.parallelBodyAround(call)) return [];
      const isConditional = loop
        .find('continue_statement')
        .some((jump) => jump.precedes(call) && jump.enclosing('for_statement') === loop);
      const isSetUp =
        [...measuringLoops, ...benchmark.calls('RunParallel')].some((later) => loop.precedes(later)) &&
        benchmark.calls('ResetTimer', 'StartTimer').some((later) => loop.precedes(later));
      if (isConditional || isSetUp) return [];
      return [
        {
          at: call,
          causes: [loop],
          message: `${b}.ResetTimer discards the time of every iteration but the last, which is then divided by ${b}.N.`,
          hint: `Move it above the loop. To leave out set-up in each iteration, put that between ${b}.StopTimer and ${b}.StartTimer.`,
        },
      ];
    });
  }),
};
