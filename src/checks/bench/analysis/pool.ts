import type { Benchmark } from './benchmark.ts';
import type { Flow } from './flow.ts';
import type { Launch } from './goroutines.ts';
import type { Syntax } from './syntax-tree.ts';
import type { WorkLoop } from './work-loop.ts';

/** Identical goroutines, started once, that each loop over independent operations: RunParallel written by hand. */
export interface WorkerPool {
  benchmark: Benchmark;
  flow: Flow;
  /** The function that starts the workers: the benchmark, or one that it gives b.N to. */
  starter: Syntax;
  /** The place in the benchmark where the workers start. */
  site: Syntax;
  workers: [Launch, ...Launch[]];
  /** The loop that starts them, unless they are written out one by one. */
  startLoop: Syntax | undefined;
  /** The first worker's loops. Most have one. */
  loops: [WorkLoop, ...WorkLoop[]];
  /** The goroutines that are not workers. */
  others: Launch[];
}
