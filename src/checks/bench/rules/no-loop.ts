import type { Rule } from '../../rule.ts';
import type { Benchmark } from '../analysis/benchmark.ts';
import { statementsIn } from '../analysis/control-flow.ts';
import { calledName, receiverOf } from '../analysis/expressions.ts';
import { eachBenchmark } from '../each-benchmark.ts';
import { allowsLoop } from '../loop-version.ts';
import { parentUses } from './parent-b.ts';

const ACCOUNTS_FOR_N = ['N', 'Loop', 'Run', 'RunParallel', 'ReportMetric', 'Skip', 'Skipf', 'SkipNow'];

/** True for a body that is empty, only talks to b, or fails outright. */
function isFixture({ fn, variable }: Benchmark): boolean {
  const calls = statementsIn(fn).map((statement) => statement.children[0] ?? statement);
  const fails = calls.some(
    (call) =>
      /^(?:panic|Exit|Goexit)$/.test(calledName(call)) ||
      (receiverOf(call)?.variable === variable && /^(?:Fatal|Fail|Error)/.test(calledName(call))),
  );
  return fails || calls.every((call) => variable && receiverOf(call)?.variable === variable);
}

export const noLoop: Rule<'benchmarks'> = {
  id: 'bench/no-loop',
  reads: 'benchmarks',
  levels: { go: 'error', generic: 'off' },
  summary: 'a benchmark repeats its work b.N times',
  reason:
    'Package testing divides the elapsed time by b.N, and raises b.N until the run is long enough. A benchmark that does its work once, whatever b.N is, reports a tiny fraction of a nanosecond.',
  bad: `func BenchmarkGet(b *testing.B) {
	cache.Get("key")
}`,
  good: `func BenchmarkGet(b *testing.B) {
	for b.Loop() {
		cache.Get("key")
	}
}`,
  guideline: 'https://pkg.go.dev/testing#hdr-Benchmarks',
  check: eachBenchmark((benchmark, { file }) => {
    const { b, fn, parent } = benchmark;
    if (!benchmark.isEntry || benchmark.escapes.length > 0 || benchmark.members(...ACCOUNTS_FOR_N).length > 0)
      return [];
    if (isFixture(benchmark)) return [];
    if (parent && parentUses(benchmark, ['N', 'Loop', 'RunParallel']).length > 0) return [];
    const loop = allowsLoop(file) ? `for ${b}.Loop()` : `for i := 0; i < ${b}.N; i++`;
    return [
      {
        at: fn,
        // With no loop to point at, whoever wrote one of its loops may have replaced the right one.
        causes: fn.find('for_statement'),
        message: `This benchmark never uses ${b}.N or ${b}.Loop, so its work is done once and the time is divided by a huge count.`,
        hint: `Put the code to measure inside '${loop} { ... }'.`,
      },
    ];
  }),
};
