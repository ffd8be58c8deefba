import type { Rule } from '../../rule.ts';
import { calledName } from '../analysis/expressions.ts';
import { launchesIn } from '../analysis/goroutines.ts';
import { eachBenchmark } from '../each-benchmark.ts';

const HARMLESS: Record<string, string> = {
  Fatal: 'Error',
  Fatalf: 'Errorf',
  FailNow: 'Fail',
  Skip: 'Log',
  Skipf: 'Logf',
  SkipNow: 'Log',
};

export const fatalInGoroutine: Rule<'benchmarks'> = {
  id: 'bench/fatal-in-goroutine',
  reads: 'benchmarks',
  levels: { go: 'warning', generic: 'off' },
  summary: "Fatal and Skip stay on the benchmark's goroutine",
  reason:
    "Fatal, FailNow and Skip end the goroutine that calls them. On any other goroutine than the benchmark's, the benchmark carries on, and often waits for ever for the one that has gone.",
  bad: `func BenchmarkGet(b *testing.B) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err := serve(); err != nil {
			b.Fatal(err)
		}
	}()
	for b.Loop() {
		cache.Get("key")
	}
	stop()
	<-done
}`,
  good: `func BenchmarkGet(b *testing.B) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err := serve(); err != nil {
			b.Error(err)
		}
	}()
	for b.Loop() {
		cache.Get("key")
	}
	stop()
	<-done
}`,
  guideline: 'https://pkg.go.dev/testing#B.FailNow',
  check: eachBenchmark((benchmark) => {
    const { b, fn, source } = benchmark;
    const calls = benchmark.calls(...Object.keys(HARMLESS));
    const launches = calls.length > 0 ? launchesIn(source, fn) : [];
    return calls.flatMap((call) => {
      const launch = launches.findLast(({ target }) => target?.fn.is('func_literal') && target.fn.contains(call));
      const body = benchmark.parallelBodyAround(call);
      if (!launch || (body && launch.target?.fn.contains(body.fn))) return [];
      const method = calledName(call);
      return [
        {
          at: call,
          causes: [launch.node],
          message: `${b}.${method} ends only this goroutine, and the benchmark carries on without it.`,
          hint: `Call ${b}.${HARMLESS[method]}, then return.`,
        },
      ];
    });
  }),
};
