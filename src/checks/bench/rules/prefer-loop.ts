import type { Rule } from '../../rule.ts';
import { TIMER_METHODS } from '../analysis/benchmark.ts';
import { headerOf, loopVariables } from '../analysis/control-flow.ts';
import { launchesIn } from '../analysis/goroutines.ts';
import { eachBenchmark } from '../each-benchmark.ts';
import { allowsLoop } from '../loop-version.ts';

export const preferLoop: Rule<'benchmarks'> = {
  id: 'bench/prefer-loop',
  reads: 'benchmarks',
  levels: { go: 'note', generic: 'off' },
  summary: 'a new benchmark loops with b.Loop',
  reason:
    "From Go 1.24, 'for b.Loop()' leaves set-up and clean-up out of the timing by itself, runs the set-up only once, and keeps the compiler from optimising the measured call away. Reported only where go.mod allows it and the loop can be swapped as it stands.",
  bad: `func BenchmarkGet(b *testing.B) {
	for range b.N {
		cache.Get("key")
	}
}`,
  good: `func BenchmarkGet(b *testing.B) {
	for b.Loop() {
		cache.Get("key")
	}
}`,
  guideline: 'https://pkg.go.dev/testing#B.Loop',
  check: eachBenchmark((benchmark, { file }) => {
    const { b, fn, source } = benchmark;
    const [loop, another] = benchmark.loopsToN;
    const header = loop && headerOf(loop);
    if (!allowsLoop(file) || !benchmark.isEntry || !loop || !header || another || loop.parent !== fn.child('body'))
      return [];
    const [index] = loopVariables(loop);
    const i = index?.text;
    const plain = [`range ${b}.N`, `${i} := range ${b}.N`, `${i} := 0; ${i} < ${b}.N; ${i}++`];
    const obstacles = [
      ...benchmark.members('Loop', 'Run', 'RunParallel'),
      ...benchmark.members('N').filter((n) => !header.contains(n) && !loop.precedes(n)),
      ...benchmark.members(...TIMER_METHODS).filter((timer) => loop.contains(timer)),
      ...benchmark
        .members('StopTimer')
        .filter((stop) => stop.precedes(loop) && benchmark.members('StartTimer').length === 0),
      ...loop
        .find('break_statement', 'return_statement')
        .filter((exit) => exit.enclosing('for_statement', 'func_literal') === loop),
      ...launchesIn(source, fn).filter(({ node }) => loop.contains(node)),
    ];
    if (!plain.includes(header.text) || obstacles.length > 0) return [];
    const isIndexed = index?.variable?.uses.some((use) => !header.contains(use));
    return [
      {
        at: loop,
        message: `${b}.Loop times only the loop, and keeps the compiler from optimising its body away.`,
        hint: isIndexed
          ? `Write 'for ${b}.Loop()', with '${i} := 0' above it and '${i}++' inside.`
          : `Write 'for ${b}.Loop()'.`,
      },
    ];
  }),
};
