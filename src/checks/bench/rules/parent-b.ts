import type { Rule } from '../../rule.ts';
import { type Benchmark, TIMER_METHODS } from '../analysis/benchmark.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { eachBenchmark } from '../each-benchmark.ts';

/** Where a sub-benchmark uses these members of a B that encloses it. */
export function parentUses(benchmark: Benchmark, members: string[]): Syntax[] {
  const uses: Syntax[] = [];
  for (let outer = benchmark.parent; outer?.fn.contains(benchmark.fn); outer = outer.parent) {
    uses.push(...outer.members(...members).filter((use) => benchmark.fn.contains(use) && benchmark.owns(use)));
  }
  return uses;
}

export const parentB: Rule<'benchmarks'> = {
  id: 'bench/parent-b',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'a sub-benchmark uses its own B',
  reason:
    "Each sub-benchmark gets a fresh B with its own count, timer and settings. The parent's N is 1, and the parent's timer and SetBytes do nothing to the child's result.",
  bad: `func BenchmarkGet(b *testing.B) {
	b.Run("hit", func(sub *testing.B) {
		for range b.N {
			cache.Get("key")
		}
	})
}`,
  good: `func BenchmarkGet(b *testing.B) {
	b.Run("hit", func(b *testing.B) {
		for range b.N {
			cache.Get("key")
		}
	})
}`,
  guideline: 'https://pkg.go.dev/testing#B.Run',
  check: eachBenchmark((benchmark) => {
    const uses = parentUses(benchmark, [
      'N',
      'Loop',
      'RunParallel',
      'SetBytes',
      'SetParallelism',
      'ReportMetric',
      ...TIMER_METHODS,
    ]);
    const [first] = uses;
    if (!first) return [];
    const outer = first.child('operand')?.text;
    return [
      {
        at: first,
        causes: [benchmark.fn, ...uses],
        message: `${first.text} belongs to the parent benchmark, which is run once and not measured, so this sub-benchmark's result is wrong.`,
        hint: `Name the sub-benchmark's parameter ${outer} as well, so that it hides the parent's.`,
      },
    ];
  }),
};
