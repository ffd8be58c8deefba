// Why a worker's loop cannot become `for pb.Next()`. Each reason completes "gcr cannot rewrite it, because ...".
import { headerOf, limitOf, loopVariables, statementOf, statementsIn, strideOf } from '../analysis/control-flow.ts';
import { argumentsOf, atomicTarget, bare, calledName, isAtomicAdd, placeOf } from '../analysis/expressions.ts';
import { Share } from '../analysis/flow.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { initialValue, isWritten, variablesIn } from '../analysis/variables.ts';
import type { NextLoop } from './next-loop.ts';
import { divisorsOf, type WorkerCount } from './parallelism.ts';
import { isNeeded } from './plumbing.ts';
import type { TreeEdits } from './tree-edits.ts';

/** True when the workers together do more or fewer than b.N passes, as with `b.N / workers / batch`. */
function scalesN(pool: WorkerPool, { node, text }: WorkerCount): boolean {
  const { flow, loops } = pool;
  const [{ test, split }] = loops;
  const spellings = (expression: Syntax): unknown[] =>
    flow.originsOf(expression).map((origin) => placeOf(origin) ?? origin.text);
  // `range keys` starts n workers when keys is `make([]string, n)`.
  const made = node && flow.originsOf(node).find((origin) => calledName(origin) === 'make');
  const ofCount = [text, ...[node, made && argumentsOf(made)[1]].flatMap((each) => (each ? spellings(each) : []))];
  const isCount = (divisor: Syntax): boolean => spellings(divisor).some((each) => ofCount.includes(each));
  const isMultiple = (each: Syntax): boolean =>
    each.operator === '*' &&
    flow.shareOf(each) !== Share.none &&
    each.children.some((factor) => factor.is('int_literal'));
  return (
    divisorsOf(pool).some((divisor) => split !== 'division' || !isCount(divisor)) ||
    flow.ingredientsOf(test).some(isMultiple)
  );
}

/** The calls that advance the shared counter. */
function claimsOf({ flow, loops: [{ loop, test, split }] }: WorkerPool): Syntax[] {
  const read = flow.ingredientsOf(test).map(placeOf);
  const claims = loop.find().filter((node) => isAtomicAdd(node) && read.includes(atomicTarget(node)));
  return split === 'counter' ? claims : [];
}

function claimsSeveral(pool: WorkerPool): boolean {
  const steps = claimsOf(pool).flatMap((claim) => argumentsOf(claim).slice(-1));
  return steps.some((step) => !/^(?:-?1|\^uint\d+\(0\))$/.test(bare(step).text));
}

/** `if ok { i++ }`: some passes do not count. */
function countsSomePasses({ loops: [{ loop, test }] }: WorkerPool): boolean {
  const body = loop.child('body');
  const uses = variablesIn(test).flatMap((variable) => variable.uses);
  const steps = uses.filter((use) => body?.contains(use) && isWritten(use)).map(statementOf);
  const hasOwnStep = loopVariables(loop).length > 0;
  return steps.some((step) => hasOwnStep || step.parent !== body || !step.is('inc_statement', 'dec_statement'));
}

/** Whether the old index took each value from 0 to b.N-1, as the counter that replaces it does. */
function isIndexFromZero({ flow, startLoop, loops: [{ loop, split, feeder }] }: WorkerPool): boolean {
  if (feeder) {
    const [index] = loopVariables(feeder);
    const token = statementsIn(feeder).find((statement) => statement.is('send_statement'));
    const isIndex = index !== undefined && token?.child('value')?.variable === index.variable;
    return isIndex && (initialValue(index.variable)?.text ?? '0') === '0';
  }
  if (headerOf(loop)?.is('range_clause')) return true;
  const start = initialValue(loopVariables(loop)[0]?.variable);
  if (split !== 'division' || !start || limitOf(loop)?.operator !== '<') return false;
  if (startLoop && strideOf(startLoop)) return start.is('identifier');
  const isShifted = (origin: Syntax): boolean =>
    /^[-+]$/.test(origin.operator ?? '') && origin.children.some((term) => term.is('int_literal'));
  return !flow.originsOf(start).some(isShifted);
}

function losesCount(edits: TreeEdits, pool: WorkerPool): boolean {
  const lost = claimsOf(pool).filter((claim) => !edits.isKept(claim));
  const counters = lost.map(atomicTarget).filter((place) => typeof place === 'object');
  const mentions = pool.benchmark.fn.find().filter(({ variable }) => variable && counters.includes(variable));
  return mentions.some((mention) => edits.isKept(mention));
}

export function obstacleInLoop(
  edits: TreeEdits,
  pool: WorkerPool,
  count: WorkerCount,
  next: NextLoop,
): string | undefined {
  const {
    startLoop,
    loops: [{ test }],
  } = pool;
  if (test.find().some(({ operator }) => operator === '&&' || operator === '||'))
    return "the workers' loop has a second way to end";
  if (countsSomePasses(pool) || (!next.isBatched && (scalesN(pool, count) || claimsSeveral(pool))))
    return 'the workers do not make b.N passes in all';
  const [offset] = startLoop && strideOf(startLoop) ? loopVariables(startLoop) : [];
  if (isNeeded(edits, offset?.variable)) return 'each worker uses its offset';
  const isRenumbered = next.bindings.some(({ counter, variable }) => counter && isNeeded(edits, variable));
  if (isRenumbered && !isIndexFromZero(pool)) return 'the measured code uses values that RunParallel does not hand out';
  return losesCount(edits, pool) ? "other code reads the workers' counter" : undefined;
}
