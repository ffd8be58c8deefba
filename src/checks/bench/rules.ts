import type { Rule } from '../rule.ts';
import type { BenchFacts } from './facts.ts';
import { fatalInGoroutine } from './fatal-in-goroutine.ts';
import { loopMisuse } from './loop-misuse.ts';
import { metricReset } from './metric-reset.ts';
import { noLoop } from './no-loop.ts';
import { parentB } from './parent-b.ts';
import { pbNext } from './pb-next.ts';
import { preferLoop } from './prefer-loop.ts';
import { resetInLoop } from './reset-in-loop.ts';
import { runInLoop } from './run-in-loop.ts';
import { runParallel } from './run-parallel.ts';
import { setParallelism } from './set-parallelism.ts';
import { timerInParallel } from './timer-in-parallel.ts';
import { timerStopped } from './timer-stopped.ts';
import { workersRepeatN } from './workers-repeat-n.ts';
import { writeN } from './write-n.ts';

export const benchRules: readonly Rule<BenchFacts>[] = [
  runParallel,
  workersRepeatN,
  noLoop,
  pbNext,
  timerInParallel,
  setParallelism,
  runInLoop,
  parentB,
  resetInLoop,
  timerStopped,
  writeN,
  metricReset,
  loopMisuse,
  fatalInGoroutine,
  preferLoop,
];
