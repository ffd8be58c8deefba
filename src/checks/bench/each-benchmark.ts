import type { Problem } from '../../model/finding.ts';
import type { Benchmark } from './analysis/benchmark.ts';
import type { Syntax } from './analysis/syntax-tree.ts';
import type { BenchFacts } from './facts.ts';

/** A problem, placed by syntax. */
export interface Mistake extends Pick<Problem, 'message' | 'hint' | 'atMost' | 'edits' | 'unsafe'> {
  at: Syntax;
  /** The other pieces of the mistake. Only the first line of each counts. */
  causes?: Syntax[];
}

/** Makes the `check` of a rule that looks at one benchmark at a time. */
export function eachBenchmark(
  inspect: (benchmark: Benchmark, facts: BenchFacts) => Mistake[],
): (facts: BenchFacts) => Problem[] {
  const problemsOf = (benchmark: Benchmark, facts: BenchFacts): Problem[] =>
    inspect(benchmark, facts).map(({ at, causes = [], ...words }) => ({
      ...words,
      path: facts.file.path,
      ...benchmark.source.positionOf(at),
      causes: [...new Set(causes.map((cause) => benchmark.source.positionOf(cause).line))],
    }));
  return (facts) => facts.benchmarks.flatMap((benchmark) => problemsOf(benchmark, facts));
}
