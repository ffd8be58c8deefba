// What would make the rewritten benchmark compile, and yet hang, race or measure something else.
// Each reason completes "gcr cannot rewrite it, because ...".
import { functionOf, loopsAround, loopVariables, statementOf, statementsIn } from '../analysis/control-flow.ts';
import { argumentsOf, bare, calledName, channelOf, isReceive, placeOf } from '../analysis/expressions.ts';
import { Share } from '../analysis/flow.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { isDeclaredIn, isWritten, variablesIn } from '../analysis/variables.ts';
import { divisorsOf, type WorkerCount } from './parallelism.ts';
import { carriesErrors, signalsOf } from './plumbing.ts';
import type { TreeEdits } from './tree-edits.ts';

/** Why the workers' code cannot be moved into the benchmark as it stands. */
export function obstacleToMoving({ benchmark, starter, startLoop, workers, loops }: WorkerPool): string | undefined {
  const [{ chain, loop, test, split }] = loops;
  const launch = statementOf(workers[0].node);
  const isCalledPlainly = chain
    .slice(1)
    .every(({ call }) => call.parent?.is('expression_statement', 'return_statement'));
  if (starter !== benchmark.fn || !isCalledPlainly) return 'the workers are in another function';
  if (loops.length > 1) return 'each worker has several loops';
  if (split === 'counter' && statementsIn(loop).some((each) => each.precedes(test) && /\bLock\(/.test(each.text)))
    return 'a lock guards the counter';
  if (test.enclosing('communication_case')) return 'the workers take their tokens in a select';
  const isStartedPlainly = !startLoop || (launch.parent === startLoop.child('body') && workers.length === 1);
  if (!isStartedPlainly || loopsAround(startLoop ?? launch, starter).length > 0)
    return 'the workers are not started by one plain loop';
  return undefined;
}

/** True when the workers together do more or fewer than b.N passes, as with `b.N / workers / batch`. */
export function scalesN(pool: WorkerPool, { node, text }: WorkerCount): boolean {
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

function nodesOf({ benchmark, loops: [{ chain }] }: WorkerPool): Syntax[] {
  return [benchmark.fn, ...chain.map(({ fn }) => fn)].flatMap((fn) => fn.find());
}

/** RunParallel's shares are uneven, so nothing may rely on the size of one. */
function keepsShare(edits: TreeEdits, pool: WorkerPool): boolean {
  return nodesOf(pool).some(
    (node) =>
      node.operator === '/' &&
      edits.isKept(node) &&
      pool.flow.shareOf(node) === Share.part &&
      divisorsOf(pool).includes(node.child('right') ?? node),
  );
}

function keepsSignal(edits: TreeEdits, pool: WorkerPool): boolean {
  const [{ loop }] = pool.loops;
  return signalsOf(pool).some(({ uses }) => uses.some((use) => loop.contains(use) && edits.isKept(use)));
}

/** `total += <-results`, once the channel has gone with the waiting. */
function losesResult(edits: TreeEdits, pool: WorkerPool): boolean {
  const [{ test }] = pool.loops;
  return nodesOf(pool).some((node) => {
    const isRanged = node.field === 'right' && node.parent?.is('range_clause') && node.parent.child('left');
    const isRead = isRanged || (isReceive(node) && !node.parent?.is('expression_statement'));
    const channel = channelOf(node) ?? node;
    return isRead && node !== test && !edits.isKept(node) && pool.flow.madeBy(channel) && !carriesErrors(pool, channel);
  });
}

/** `sums[id]++` in a worker, which may now share its number, or `all = append(all, c)` beside the go statement. */
function writesShared(edits: TreeEdits, pool: WorkerPool): boolean {
  const { flow, startLoop, starter } = pool;
  if (!startLoop) return false;
  const numbers = loopVariables(startLoop).map(({ variable }) => variable);
  const isNumbered = (node: Syntax): boolean =>
    node.field === 'index' && flow.originsOf(node).some(({ variable }) => variable && numbers.includes(variable));
  return nodesOf(pool).some((node) => {
    if (!edits.isKept(node) || !(isWritten(node) || (node.operator === '&' && node.is('unary_expression'))))
      return false;
    const isBeside = isWritten(node) && startLoop.contains(node) && functionOf(node) === starter;
    const [target] = variablesIn(bare(node));
    return node.find().some(isNumbered) || (isBeside && !isDeclaredIn(target, startLoop));
  });
}

/** Why the edits, once they are all known, must not be applied. */
export function obstacleInResult(edits: TreeEdits, pool: WorkerPool): string | undefined {
  if (keepsShare(edits, pool)) return "other code depends on the size of a worker's share";
  if (keepsSignal(edits, pool)) return 'the measured code uses what the benchmark waits on';
  if (losesResult(edits, pool)) return 'the workers send results back';
  if (writesShared(edits, pool)) return 'each worker has a place of its own to write to';
  return undefined;
}
