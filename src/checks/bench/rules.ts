import type { Rule } from '../rule.ts';
import { fatalInGoroutine } from './rules/fatal-in-goroutine.ts';
import { loopMisuse } from './rules/loop-misuse.ts';
import { metricReset } from './rules/metric-reset.ts';
import { noLoop } from './rules/no-loop.ts';
import { parentB } from './rules/parent-b.ts';
import { pbNext } from './rules/pb-next.ts';
import { preferLoop } from './rules/prefer-loop.ts';
import { resetInLoop } from './rules/reset-in-loop.ts';
import { runInLoop } from './rules/run-in-loop.ts';
import { runParallel } from './rules/run-parallel.ts';
import { setParallelism } from './rules/set-parallelism.ts';
import { timerInParallel } from './rules/timer-in-parallel.ts';
import { timerStopped } from './rules/timer-stopped.ts';
import { workersRepeatN } from './rules/workers-repeat-n.ts';
import { writeN } from './rules/write-n.ts';

export const rules: readonly Rule[] = [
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
