import type { Rule } from '../../rule.ts';
import { alwaysPrecedes, canFollow, functionOf, isPlainCall, statementOf } from '../analysis/control-flow.ts';
import { argumentsOf } from '../analysis/expressions.ts';
import { eachBenchmark } from '../each-benchmark.ts';

export const metricReset: Rule<'benchmarks'> = {
  id: 'bench/metric-reset',
  reads: 'benchmarks',
  levels: { go: 'warning', generic: 'off' },
  summary: 'ReportMetric comes after ResetTimer',
  reason: 'ResetTimer deletes the metrics that were reported before it, so they never appear in the result.',
  bad: `func BenchmarkGet(b *testing.B) {
	b.ReportMetric(float64(cache.Len()), "entries")
	b.ResetTimer()
	for range b.N {
		cache.Get("key")
	}
}`,
  good: `func BenchmarkGet(b *testing.B) {
	b.ResetTimer()
	for range b.N {
		cache.Get("key")
	}
	b.ReportMetric(float64(cache.Len()), "entries")
}`,
  guideline: 'https://pkg.go.dev/testing#B.ResetTimer',
  check: eachBenchmark((benchmark) => {
    const { b } = benchmark;
    const reports = benchmark.calls('ReportMetric');
    return reports.filter(isPlainCall).flatMap((report) => {
      const isCertain = (call: typeof report): boolean =>
        isPlainCall(call) &&
        functionOf(call) === functionOf(report) &&
        statementOf(call).parent?.contains(report) === true;
      // The first call of b.Loop resets the timer too.
      const loop = benchmark
        .calls('Loop')
        .find((call) => alwaysPrecedes(report, call) && functionOf(call) === functionOf(report));
      const reset = benchmark.calls('ResetTimer').find((call) => isCertain(call) && canFollow(report, call)) ?? loop;
      const unit = argumentsOf(report)[1];
      const mayRepeat = (other: typeof report): boolean => {
        const isLater = reset?.precedes(other) || !isPlainCall(other) || functionOf(other) !== functionOf(report);
        const otherUnit = argumentsOf(other)[1];
        return isLater && (otherUnit?.text === unit?.text || !otherUnit?.type.endsWith('string_literal'));
      };
      if (!reset || reports.some(mayRepeat)) return [];
      return [
        {
          at: report,
          causes: [reset],
          message: `This metric is never printed, because the ${b}.${reset === loop ? 'Loop' : 'ResetTimer'} below deletes it.`,
          hint: `Call ${b}.ReportMetric after the measuring loop.`,
        },
      ];
    });
  }),
};
