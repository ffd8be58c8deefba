import type { Rule } from '../../rule.ts';
import { type Benchmark, isDrivenBy } from '../analysis/benchmark.ts';
import {
  alwaysPrecedes,
  canFollow,
  functionOf,
  isPlainCall,
  loopsAround,
  statementOf,
} from '../analysis/control-flow.ts';
import { launchesIn } from '../analysis/goroutines.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import type { Mistake } from '../each-benchmark.ts';
import { eachBenchmark } from '../each-benchmark.ts';
import { mayRestart } from './timer-stopped.ts';

/** One `for b.Loop()`. */
interface Loop {
  benchmark: Benchmark;
  b: string;
  call: Syntax;
  loop: Syntax;
}

function onAnotherGoroutine({ benchmark, b, call }: Loop): Mistake | undefined {
  const body = benchmark.parallelBodyAround(call);
  const launches = launchesIn(benchmark.source, benchmark.fn).filter(({ target }) => target?.fn.contains(call));
  const start = body?.call ?? launches[0]?.node;
  if (!start) return undefined;
  const isAlone =
    !body &&
    launches.length === 1 &&
    loopsAround(start, benchmark.fn).length === 0 &&
    benchmark.calls('Loop').length === 1;
  return {
    at: call,
    causes: [start],
    message: `${b}.Loop is not safe for concurrent use, so only the benchmark's own goroutine may call it.`,
    hint: body
      ? `Write 'for ${body.pb?.name ?? 'pb'}.Next()' instead.`
      : `Loop on the benchmark's own goroutine, or use ${b}.RunParallel for identical workers.`,
    atMost: isAlone ? 'warning' : undefined,
  };
}

function runTwice({ benchmark, b, call, loop }: Loop): Mistake | undefined {
  const owner = functionOf(loop) ?? benchmark.fn;
  const earlier = benchmark
    .calls('Loop')
    .find((other) => functionOf(other) === owner && !isDrivenBy(loop, other) && canFollow(other, call));
  const outer = loop.parent?.parent?.is('for_statement') ? loopsAround(loop, owner)[0] : undefined;
  const first = earlier ?? outer;
  if (!first) return undefined;
  const message = `${b}.Loop can drive only one loop, once, and this would be a second run.`;
  return { at: call, causes: [first], message, hint: `Give each loop a sub-benchmark of its own with ${b}.Run.` };
}

function earlyN({ benchmark, b, call, loop }: Loop): Mistake | undefined {
  const launches = launchesIn(benchmark.source, benchmark.fn);
  const runsNow = (n: Syntax): boolean =>
    functionOf(n) === functionOf(loop) || launches.some(({ node }) => node.contains(n));
  const [first, ...rest] = benchmark.members('N').filter((n) => runsNow(n) && (loop.contains(n) || canFollow(n, call)));
  return (
    first && {
      at: first,
      causes: [call, ...rest],
      message: `${b}.N is not the number of iterations until the ${b}.Loop loop has ended.`,
      hint: `Use a fixed size or a counter of your own here, or loop to ${b}.N instead of calling ${b}.Loop.`,
    }
  );
}

function secondLoop({ benchmark, b, call, loop }: Loop): Mistake | undefined {
  const other = benchmark.loopsToN.find((candidate) => canFollow(loop, candidate));
  if (!other) return undefined;
  const callees = (node: Syntax): (string | undefined)[] =>
    (node.child('body')?.find('call_expression') ?? []).map((each) => each.child('function')?.text);
  return {
    at: other,
    causes: [call],
    message: `${b}.Loop has stopped the timer and settled the result, so this loop to ${b}.N is not measured.`,
    hint: `Keep one of the two loops, or give each a sub-benchmark of its own with ${b}.Run.`,
    // A loop that does something else may be tear-down.
    atMost: callees(other).some((callee) => callees(loop).includes(callee)) ? undefined : 'warning',
  };
}

function stoppedTimer({ benchmark, b, call, loop }: Loop): Mistake | undefined {
  const stop = benchmark.calls('StopTimer').find((candidate) => {
    const isInPass = isPlainCall(candidate) && statementOf(candidate).parent === loop.child('body');
    if (isInPass) return !mayRestart(benchmark, candidate, loop);
    return alwaysPrecedes(candidate, loop) && !mayRestart(benchmark, candidate, call);
  });
  return (
    stop && {
      at: stop,
      causes: [call],
      message: `The timer is still stopped when ${b}.Loop is next called, which fails the benchmark.`,
      hint: loop.contains(stop)
        ? `Call ${b}.StartTimer before the end of the iteration.`
        : `Remove this call: ${b}.Loop leaves the set-up out by itself.`,
    }
  );
}

export const loopMisuse: Rule<'benchmarks'> = {
  id: 'bench/loop-misuse',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'b.Loop drives one loop, on one goroutine',
  reason:
    'b.Loop keeps its count in the B without a lock, sets b.N only when it ends, and fails if the timer is stopped. So a benchmark has one such loop, on its own goroutine, with no b.N loop beside it and no use of b.N before it is over.',
  bad: `func BenchmarkGet(b *testing.B) {
	keys := make([]string, b.N)
	for b.Loop() {
		cache.Get(keys[0])
	}
}`,
  good: `func BenchmarkGet(b *testing.B) {
	keys := make([]string, 1000)
	for b.Loop() {
		cache.Get(keys[0])
	}
}`,
  guideline: 'https://pkg.go.dev/testing#B.Loop',
  check: eachBenchmark((benchmark, { pools }) => {
    // bench/run-parallel has a better answer for workers that share the loop.
    if (pools.get(benchmark)?.loops[0].split === 'b.Loop') return [];
    const loops = benchmark.calls('Loop').flatMap((call): Loop[] => {
      const loop = call.enclosing('for_statement');
      return loop && isDrivenBy(loop, call) && benchmark.owns(call) ? [{ benchmark, b: benchmark.b, call, loop }] : [];
    });
    for (const find of [onAnotherGoroutine, earlyN, runTwice, secondLoop, stoppedTimer]) {
      const mistakes = loops.flatMap((loop) => find(loop) ?? []);
      const [first] = mistakes;
      if (first) return [{ ...first, causes: mistakes.flatMap(({ at, causes = [] }) => [at, ...causes]) }];
    }
    return [];
  }),
};
