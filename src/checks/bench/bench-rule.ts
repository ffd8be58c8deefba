import type { Problem, Severity } from '../../model/finding.ts';
import type { Rule, RuleInfo } from '../rule.ts';
import type { Benchmark } from './analysis/benchmark.ts';
import type { Syntax } from './analysis/syntax-tree.ts';
import type { BenchFacts } from './facts.ts';

/** A problem, placed by syntax. */
export interface Mistake extends Pick<Problem, 'message' | 'hint' | 'atMost'> {
  at: Syntax;
  /** The other pieces of the mistake. Only the first line of each counts. */
  causes?: Syntax[];
}

interface Definition extends Omit<RuleInfo, 'levels'> {
  level: Severity;
  inspect(benchmark: Benchmark, facts: BenchFacts): Mistake[];
}

/** A rule that looks at one benchmark at a time. It is on in the go profile only. */
export function benchRule({ level, inspect, ...info }: Definition): Rule<BenchFacts> {
  const problemsOf = (benchmark: Benchmark, facts: BenchFacts): Problem[] =>
    inspect(benchmark, facts).map(({ at, causes = [], ...words }) => ({
      ...words,
      path: facts.file.path,
      ...benchmark.source.positionOf(at),
      causes: [...new Set(causes.map((cause) => benchmark.source.positionOf(cause).line))],
    }));
  return {
    ...info,
    levels: { go: level, generic: 'off' },
    check: (facts) => facts.benchmarks.flatMap((benchmark) => problemsOf(benchmark, facts)),
  };
}
