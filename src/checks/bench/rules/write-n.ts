import type { Rule } from '../../rule.ts';
import { argumentsOf, calledName } from '../analysis/expressions.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { isWritten } from '../analysis/variables.ts';
import { eachBenchmark } from '../each-benchmark.ts';

/** `atomic.AddInt64((*int64)(unsafe.Pointer(&b.N)), -1)` */
function isWrittenAtomically(n: Syntax): boolean {
  const writes = (call: Syntax): boolean =>
    /^(?:Add|Store|Swap|CompareAndSwap)U?[Ii]nt/.test(calledName(call)) && argumentsOf(call)[0]?.contains(n) === true;
  return n.parent?.is('unary_expression') === true && n.parent.operator === '&' && n.ancestors().some(writes);
}

export const writeN: Rule<'benchmarks'> = {
  id: 'bench/write-n',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'b.N is never changed',
  reason:
    'Package testing chooses b.N and divides by it. Changing it makes ns/op wrong, or keeps the benchmark from settling.',
  bad: `func BenchmarkGet(b *testing.B) {
	b.N = 1000
	for range b.N {
		cache.Get("key")
	}
}`,
  good: `func BenchmarkGet(b *testing.B) {
	for b.Loop() {
		cache.Get("key")
	}
}`,
  guideline: 'https://pkg.go.dev/testing#hdr-Benchmarks',
  check: eachBenchmark((benchmark) => {
    const { b } = benchmark;
    const [first, ...rest] = benchmark.members('N').filter((n) => isWritten(n) || isWrittenAtomically(n));
    if (!first) return [];
    return [
      {
        at: first,
        causes: rest,
        message: `This changes ${b}.N, the count that package testing chose and divides the time by.`,
        hint: `Work on a copy (n := ${b}.N). For a fixed count, run go test with -benchtime=100x.`,
      },
    ];
  }),
};
