// What would make the rewritten benchmark compile, and yet hang, race or measure something else.
// Each reason completes "gcr cannot rewrite it, because ...".
import { functionOf, loopsAround, statementOf, statementsIn } from '../analysis/control-flow.ts';
import { calledName, callsIn, channelOf, isReceive, receiverOf } from '../analysis/expressions.ts';
import { Share } from '../analysis/flow.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { isDeclaredIn, isWritten, variablesIn } from '../analysis/variables.ts';
import { divisorsOf } from './parallelism.ts';
import { carriesErrors, isNeeded, synchronizersOf } from './plumbing.ts';
import type { TreeEdits } from './tree-edits.ts';

const TIMER = /^(?:Start|Stop|Reset)Timer$/;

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
  if (chain.some(({ fn }) => callsIn(fn, TIMER).length > 0)) return 'the workers touch the timer';
  if (test.enclosing('communication_case')) return 'the workers take their tokens in a select';
  const isStartedPlainly = !startLoop || (launch.parent === startLoop.child('body') && workers.length === 1);
  if (!isStartedPlainly || loopsAround(startLoop ?? launch, starter).length > 0)
    return 'the workers are not started by one plain loop';
  return undefined;
}

function nodesOf({ benchmark, loops: [{ chain }] }: WorkerPool): Syntax[] {
  return [benchmark.fn, ...chain.map(({ fn }) => fn)].flatMap((fn) => fn.find());
}

/** RunParallel's shares are uneven, so nothing may rely on the size of one. */
function keepsShare(edits: TreeEdits, pool: WorkerPool): boolean {
  const divisors = divisorsOf(pool).map(({ text }) => text);
  return nodesOf(pool).some(
    (node) =>
      node.operator === '/' &&
      edits.isKept(node) &&
      pool.flow.shareOf(node) === Share.part &&
      divisors.includes(node.child('right')?.text ?? ''),
  );
}

function keepsSignal(edits: TreeEdits, pool: WorkerPool): boolean {
  const [{ loop }] = pool.loops;
  return synchronizersOf(pool).some(({ uses }) => uses.some((use) => loop.contains(use) && edits.isKept(use)));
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

/** A channel that workers both send to and receive from is a semaphore, and others may wait on the same WaitGroup. */
function signalsMore(edits: TreeEdits, pool: WorkerPool): boolean {
  const inWorker = pool.loops[0].chain.flatMap(({ fn }) => fn.find());
  const channels = (isOperation: (node: Syntax) => boolean): Syntax[] =>
    inWorker
      .filter((node) => isOperation(node) && !edits.isKept(node))
      .flatMap((node) => pool.flow.madeBy(channelOf(node)) ?? []);
  const received = channels(isReceive);
  const lost = synchronizersOf(pool).flatMap(({ uses }) => uses.filter((use) => !edits.isKept(use)));
  return (
    channels((node) => node.is('send_statement')).some((channel) => received.includes(channel)) ||
    pool.others.some(({ node }) => edits.isKept(node) && lost.some((use) => node.contains(use)))
  );
}

/** Calls that take no time to speak of, and touch nothing that another goroutine has. */
const HARMLESS =
  /^(?:make|new|len|cap|min|max|string|u?int\d*|float\d+|(?:runtime|math|strconv)\.\w+|rand\.New\w*|fmt\.Sprint\w*|time\.Now(?:\(\)\.\w+)?|context\.Background)$/;
/** Calls that start workers, count for them, wait for them or report their errors. */
const PLUMBING =
  /^(?:Go|Add|Inc|Dec|Sub|(?:Add|Load|Store)(?:Int|Uint)\d+|Load|Store|Loop|Done|Wait|close|(?:Fatal|Error|Log)f?|Fail(?:Now)?|NoError|panic)$/;

function callsAmong(nodes: Syntax[]): Syntax[] {
  return nodes.filter((node) => calledName(node) && !HARMLESS.test(node.child('function')?.text ?? ''));
}

/** A call that would go with the plumbing, though it may do more. */
function lostCall(edits: TreeEdits, pool: WorkerPool): Syntax | undefined {
  const inlined = [...pool.workers.map(({ target }) => target?.call), ...pool.loops[0].chain.map(({ call }) => call)];
  return callsAmong(nodesOf(pool)).find(
    (call) => !edits.isKept(call) && !inlined.includes(call) && !PLUMBING.test(calledName(call)),
  );
}

/** The code that is left beside the go statement and in its arguments, which used to run for one worker at a time. */
function launchCode(edits: TreeEdits, { startLoop, starter }: WorkerPool): Syntax[] {
  return (
    startLoop
      ?.child('body')
      ?.find()
      .filter((node) => edits.isKept(node) && functionOf(node) === starter) ?? []
  );
}

/** `all = append(all, c)` or `seed := rng.Int()` beside the go statement would now race. */
function launchSharesState(edits: TreeEdits, pool: WorkerPool): boolean {
  const { startLoop, benchmark } = pool;
  return launchCode(edits, pool).some((node) => {
    const [target] = variablesIn(isWritten(node) ? node : receiverOf(node));
    if (!target || !startLoop || isDeclaredIn(target, startLoop) || target.name === benchmark.b) return false;
    return isWritten(node) || target.declaration !== undefined;
  });
}

function setsUpUntimed(edits: TreeEdits, pool: WorkerPool, meanwhile: Syntax[]): boolean {
  const [{ chain, loop }] = pool.loops;
  const opening = chain.flatMap(({ fn }) => fn.find()).filter((node) => node.precedes(loop) && edits.isKept(node));
  const startsTimer = meanwhile.some((statement) => callsIn(statement, TIMER).length > 0);
  return startsTimer && callsAmong([...launchCode(edits, pool), ...opening]).length > 0;
}

/** `go work(1)` and `go work(2)`, where the worker uses its argument. */
function argumentsDiffer(edits: TreeEdits, { workers: [first, ...rest] }: WorkerPool): boolean {
  return (first.target?.bindings ?? []).some(
    ([{ variable }, { text }], at) =>
      isNeeded(edits, variable) && rest.some(({ target }) => target?.bindings[at]?.[1].text !== text),
  );
}

/** A name in the moved code that would come to mean another variable. */
function capturedName(edits: TreeEdits, { benchmark, loops: [{ chain }] }: WorkerPool): string | undefined {
  const kept = (scope: Syntax): Syntax[] => scope.find().filter((node) => node.variable && edits.isKept(node));
  const namesIn = (scope: Syntax): string[] =>
    kept(scope).flatMap((node) => (node.variable?.declaration === node ? node.text : []));
  const locals = namesIn(benchmark.fn.ancestors().at(-1) ?? benchmark.fn);
  const captured = chain.flatMap(({ fn, bindings }) => [
    ...(fn.parent ? [] : kept(fn)).filter(({ variable, text }) => !variable?.declaration && locals.includes(text)),
    ...bindings.flatMap(([, value], at) =>
      kept(value).filter(({ text }) =>
        bindings.slice(0, at).some(([name, given]) => name.text === text && given.text !== text),
      ),
    ),
  ]);
  return captured[0]?.text;
}

/** Why the edits, once they are all known, must not be applied. `meanwhile` is what ran while the workers did. */
export function obstacleInResult(edits: TreeEdits, pool: WorkerPool, meanwhile: Syntax[]): string | undefined {
  const settings = pool.benchmark.calls('StartTimer', 'ResetTimer', 'ReportAllocs', 'SetBytes').map(statementOf);
  if (meanwhile.some((statement) => !settings.includes(statement)))
    return 'the benchmark does more than wait while the workers run';
  if (keepsShare(edits, pool)) return "other code depends on the size of a worker's share";
  if (keepsSignal(edits, pool)) return 'the measured code uses what the benchmark waits on';
  if (losesResult(edits, pool)) return 'the workers send results back';
  if (signalsMore(edits, pool)) return 'a channel or WaitGroup does more than wait for the workers';
  if (launchSharesState(edits, pool)) return 'the workers are set up one at a time';
  if (setsUpUntimed(edits, pool, meanwhile)) return "the workers' set-up would come to be timed";
  if (argumentsDiffer(edits, pool)) return 'the workers are given different arguments';
  const [call, name] = [lostCall(edits, pool), capturedName(edits, pool)];
  if (call) return `the call of ${calledName(call)} would be lost`;
  return name && `the name ${name} would come to mean another variable`;
}
