import type { Node } from '../../go/syntax.ts';
import { type Benchmark, findBenchmarks } from './analysis/benchmark.ts';
import { GoSource, MENTIONS_B } from './analysis/go-source.ts';
import type { WorkerPool } from './analysis/pool.ts';
import { findWorkerPool } from './analysis/worker-pool.ts';
import type { SkippedFunction } from './limits.ts';

export interface BenchFile {
  path: string;
  text: string;
  /** From go.mod, such as "1.24". */
  goVersion: string | undefined;
}

export interface BenchFacts {
  file: BenchFile;
  /** Every function with a `*testing.B` parameter: benchmarks, sub-benchmarks and helpers. */
  benchmarks: Benchmark[];
  pools: Map<Benchmark, WorkerPool>;
  skipped: SkippedFunction[];
}

/** False when the file cannot have a function that takes a `*testing.B`, under any import name. */
export function mayHoldBenchmarks(text: string): boolean {
  return /["`]testing["`]/.test(text) && MENTIONS_B.test(text);
}

/** Valid only while the tree is. A declaration with a syntax error yields no facts. */
export function benchFacts(file: BenchFile, root: Node): BenchFacts {
  const source = new GoSource(file.text, root);
  // A benchmark inside a test is there to exercise other code, often by going wrong on purpose.
  const benchmarks = findBenchmarks(source).filter(({ name, fn }) => !fn.parent || !/^Test/.test(name));
  const pools = benchmarks.flatMap((benchmark) => findWorkerPool(benchmark) ?? []);
  return { file, benchmarks, pools: new Map(pools.map((pool) => [pool.benchmark, pool])), skipped: source.skipped };
}
