import type { Rule } from '../../rule.ts';
import type { Benchmark } from '../analysis/benchmark.ts';
import { alwaysPrecedes, functionOf } from '../analysis/control-flow.ts';
import { calledName, isConversion } from '../analysis/expressions.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { eachBenchmark } from '../each-benchmark.ts';

/** True when b.N may have been spent before this point, which makes a later loop tear-down. */
function mayHaveMeasured(benchmark: Benchmark, stop: Syntax): boolean {
  const isHandedOn = (call: Syntax): boolean =>
    !isConversion(call) &&
    !/^(?:make|len|Logf?)$/.test(calledName(call)) &&
    call.child('arguments')?.children.some((value) => benchmark.growsWithN(value)) === true;
  const handedOn = benchmark.fn.find('call_expression').filter(isHandedOn);
  const spent = [...benchmark.measuringLoops, ...benchmark.members('RunParallel'), ...benchmark.escapes, ...handedOn];
  return spent.some((node) => node.start < stop.start);
}

/** True when something may start the timer after `stop`, and before `end`. */
export function mayRestart(benchmark: Benchmark, stop: Syntax, end: Syntax): boolean {
  const isBetween = (node: Syntax): boolean => stop.precedes(node) && node.start < end.end;
  const isHeld = (start: Syntax): boolean => start.field !== 'function' || functionOf(start) !== functionOf(stop);
  return (
    benchmark.escapes.some(isBetween) ||
    benchmark.members('StartTimer').some((start) => isBetween(start) || isHeld(start))
  );
}

export const timerStopped: Rule<'benchmarks'> = {
  id: 'bench/timer-stopped',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'the timer runs during the measuring loop',
  reason:
    'Only StartTimer restarts a stopped timer; ResetTimer does not. With the timer stopped the result is close to zero, and package testing keeps raising b.N, so the run seems to hang.',
  bad: `func BenchmarkGet(b *testing.B) {
	b.StopTimer()
	cache := fill()
	b.ResetTimer()
	for range b.N {
		cache.Get("key")
	}
}`,
  good: `func BenchmarkGet(b *testing.B) {
	b.StopTimer()
	cache := fill()
	b.StartTimer()
	for range b.N {
		cache.Get("key")
	}
}`,
  guideline: 'https://pkg.go.dev/testing#B.StopTimer',
  check: eachBenchmark((benchmark) => {
    const { b } = benchmark;
    // The caller of a set-up or tear-down helper has the timer in hand.
    if (!benchmark.isEntry && !/^(?:run|do)?_?bench/i.test(benchmark.name)) return [];
    if (benchmark.members('ReportMetric', 'Loop').length > 0) return [];
    const loops = [...benchmark.loopsToN, ...benchmark.calls('RunParallel')].sort(
      (one, other) => one.start - other.start,
    );
    const [first] = loops;
    const stop = first && benchmark.calls('StopTimer').findLast((call) => alwaysPrecedes(call, first));
    const last = [...loops, ...benchmark.members('N')].reduce(
      (latest, node) => (node.end > latest.end ? node : latest),
      first ?? benchmark.fn,
    );
    if (!first || !stop || mayHaveMeasured(benchmark, stop) || mayRestart(benchmark, stop, last)) return [];
    // A later StartTimer with work after it makes the loop set-up.
    if (
      benchmark
        .calls('StartTimer')
        .some((start) => stop.precedes(start) && start.parent !== start.enclosing('block')?.children.at(-1))
    )
      return [];
    const reset = benchmark.calls('ResetTimer').find((call) => stop.precedes(call));
    return [
      {
        at: stop,
        causes: reset ? [first, reset] : [first],
        message: `The timer is stopped here and never restarted, so the loop below is not timed.${reset ? ' ResetTimer does not restart it.' : ''}`,
        hint: reset
          ? `Remove this call: ${b}.ResetTimer already discards the set-up time.`
          : `Call ${b}.StartTimer just before the loop.`,
      },
    ];
  }),
};
