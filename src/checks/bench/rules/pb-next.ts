import type { Rule } from '../../rule.ts';
import { isDrivenBy } from '../analysis/benchmark.ts';
import { statementsIn } from '../analysis/control-flow.ts';
import { calledName } from '../analysis/expressions.ts';
import type { Variable } from '../analysis/syntax-tree.ts';
import { eachBenchmark } from '../each-benchmark.ts';

function nameOf(pb: Variable | undefined): string {
  return pb && pb.name !== '_' ? pb.name : 'pb';
}

export const pbNext: Rule<'benchmarks'> = {
  id: 'bench/pb-next',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'a RunParallel body loops on pb.Next',
  reason:
    'RunParallel hands out the b.N iterations through pb.Next. A body that never calls it fails, but only when the benchmarks are run; one that also counts to b.N does the work many times over.',
  bad: `func BenchmarkGet(b *testing.B) {
	b.RunParallel(func(pb *testing.PB) {
		for range b.N {
			cache.Get("key")
		}
	})
}`,
  good: `func BenchmarkGet(b *testing.B) {
	b.RunParallel(func(pb *testing.PB) {
		for pb.Next() {
			cache.Get("key")
		}
	})
}`,
  guideline: 'https://pkg.go.dev/testing#PB.Next',
  check: eachBenchmark((benchmark) => {
    const { b } = benchmark;
    return benchmark.parallelBodies.flatMap(({ fn, call, pb }) => {
      if (benchmark.calls('Loop').some((loop) => fn.contains(loop))) return [];
      const name = nameOf(pb);
      const uses = pb?.uses ?? [];
      const nextLoops = fn.find('for_statement').filter((loop) => uses.some((use) => isDrivenBy(loop, use)));
      const counted = benchmark.loopsToN.filter((loop) => fn.contains(loop) && !nextLoops.includes(loop));
      const repeated = counted.find(
        (loop) => uses.length === 0 || nextLoops.some((next) => next.contains(loop) || loop.contains(next)),
      );
      if (repeated) {
        return [
          {
            at: repeated,
            causes: [call, fn, ...nextLoops],
            message: `Every goroutine of RunParallel runs this loop to ${b}.N, though ${name}.Next is what shares the iterations out.`,
            hint: uses.length > 0 ? `Keep only the 'for ${name}.Next()' loop.` : `Write 'for ${name}.Next()' instead.`,
          },
        ];
      }
      const onlyFails = statementsIn(fn).some((statement) =>
        /^(?:Fatal|FailNow|Skip|panic$)/.test(calledName(statement.children[0] ?? statement)),
      );
      if (uses.length > 0 || onlyFails) return [];
      return [
        {
          at: call,
          causes: benchmark.fn.contains(fn) ? [fn, ...fn.find('for_statement')] : [],
          message: `This RunParallel body never calls ${name}.Next, so the benchmark fails when it is run.`,
          hint: `Put the code to measure inside 'for ${name}.Next() { ... }'.`,
        },
      ];
    });
  }),
};
