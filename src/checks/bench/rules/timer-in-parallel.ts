import type { Rule } from '../../rule.ts';
import { TIMER_METHODS } from '../analysis/benchmark.ts';
import { calledName } from '../analysis/expressions.ts';
import { eachBenchmark } from '../each-benchmark.ts';

export const timerInParallel: Rule<'benchmarks'> = {
  id: 'bench/timer-in-parallel',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'a RunParallel body leaves the timer and b.Run alone',
  reason:
    'All the goroutines of RunParallel share one timer, which has no lock. Stopping or resetting it in one goroutine discards the time of the others. Package testing forbids StartTimer, StopTimer, ResetTimer and Run in the body.',
  bad: `func BenchmarkGet(b *testing.B) {
	b.RunParallel(func(pb *testing.PB) {
		b.ResetTimer()
		for pb.Next() {
			cache.Get("key")
		}
	})
}`,
  good: `func BenchmarkGet(b *testing.B) {
	b.ResetTimer()
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			cache.Get("key")
		}
	})
}`,
  guideline: 'https://pkg.go.dev/testing#B.RunParallel',
  check: eachBenchmark((benchmark) => {
    const { b } = benchmark;
    return benchmark.parallelBodies.flatMap(({ fn, call }) => {
      const [first, ...rest] = benchmark.calls(...TIMER_METHODS, 'Run').filter((each) => fn.contains(each));
      if (!first) return [];
      const method = calledName(first);
      const words =
        method === 'Run'
          ? {
              message: `${b}.Run must not be called from the goroutines of RunParallel.`,
              hint: `Turn it inside out: call RunParallel within the function that ${b}.Run is given.`,
            }
          : {
              message: `${b}.${method} in a RunParallel body acts on the timer of all the goroutines, so the time is wrong.`,
              hint: `Do the set-up before ${b}.RunParallel, and call ${b}.ResetTimer between the two.`,
            };
      return [{ at: first, causes: [call, ...rest], ...words }];
    });
  }),
};
