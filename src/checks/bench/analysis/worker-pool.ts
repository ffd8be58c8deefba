import { FUNCTION_LIMITS } from '../limits.ts';
import type { Benchmark } from './benchmark.ts';
import { limitOf, loopsAround, strideOf } from './control-flow.ts';
import { argumentsOf, callsIn, placeOf } from './expressions.ts';
import { Flow, Share } from './flow.ts';
import { invocationOf, type Launch, launchesIn } from './goroutines.ts';
import type { WorkerPool } from './pool.ts';
import { playsSeveralRoles } from './roles.ts';
import type { Syntax } from './syntax-tree.ts';
import { isWritten } from './variables.ts';
import { workLoopsOf } from './work-loop.ts';

/** What a launch runs, with the numbers that tell one worker from the next left out. */
function jobOf({ node, target }: Launch, flow: Flow): string {
  const given = (target?.bindings ?? []).map(([, value]) =>
    value.is('int_literal') || flow.shareOf(value) !== Share.none ? '' : value.text,
  );
  return [(target?.fn ?? node).text.replace(/\s+/g, ' '), ...given].join();
}

/** `b.N / len(batch)` in each of n workers shares nothing out. A constant divisor is given the benefit of the doubt. */
function dividesBySomethingElse({ flow, startLoop, loops: [{ test, split }] }: WorkerPool): boolean {
  const count = startLoop && limitOf(startLoop)?.child('right');
  if (!count || split !== 'division') return false;
  const ofCount = flow.ingredientsOf(count).map(placeOf);
  const isFixed = (node: Syntax): boolean =>
    !node.variable?.declaration ||
    (!node.variable.uses.some(isWritten) && !node.variable.declaration.parent?.is('parameter_declaration'));
  const divisors = flow.ingredientsOf(test).flatMap((node) => (node.operator === '/' ? node.all('right') : []));
  const isUnrelated = (divisor: Syntax): boolean => {
    const ingredients = flow.ingredientsOf(divisor);
    return !ingredients.every(isFixed) && !ingredients.some((node) => placeOf(node) && ofCount.includes(placeOf(node)));
  };
  return divisors.length > 0 && divisors.every(isUnrelated);
}

function poolIn(starter: Syntax, benchmark: Benchmark, flow: Flow, site?: Syntax): WorkerPool | undefined {
  const all = launchesIn(benchmark.source, starter).filter(({ node }) => site || benchmark.owns(node));
  if (all.length > FUNCTION_LIMITS.launches) {
    benchmark.source.skip(benchmark.name, benchmark.fn, 'launches');
    return undefined;
  }
  const launches = all.filter(({ node }) => !all.some(({ target }) => target?.fn.contains(node)));
  const looping = launches
    .map((launch) => ({ launch, loops: launch.target ? workLoopsOf(launch.target, benchmark, flow) : [] }))
    .filter(({ loops }) => loops.length > 0);
  const feeders = looping.flatMap(({ loops }) => loops.map(({ feeder }) => feeder));
  const [first, ...rest] = looping.filter(({ loops }) => !loops.every(({ loop }) => feeders.includes(loop)));
  const [loop, ...moreLoops] = first?.loops ?? [];
  if (!first || !loop || rest.some(({ launch }) => jobOf(launch, flow) !== jobOf(first.launch, flow))) return undefined;

  const around = loopsAround(first.launch.node, starter);
  const isPerOperation = (outer: Syntax): boolean =>
    benchmark.measuringLoops.includes(outer) && flow.shareOf(strideOf(outer)) !== Share.part;
  if (around.some(isPerOperation)) return undefined;
  // A loop that waits in each pass runs its goroutines one after another.
  const waits = (outer: Syntax): boolean =>
    callsIn(outer, /^Wait$/).some((call) => !all.some(({ target }) => target?.fn.contains(call)));
  const startLoop = around[0] && !waits(around[0]) ? around[0] : undefined;
  if (!startLoop && !rest.some(({ launch }) => launch.node.enclosing('block') === first.launch.node.enclosing('block')))
    return undefined;

  const workers: WorkerPool['workers'] = [first.launch, ...rest.map(({ launch }) => launch)];
  const pool: WorkerPool = {
    benchmark,
    flow,
    starter,
    workers,
    startLoop,
    site: site ?? first.launch.node,
    loops: [loop, ...moreLoops],
    others: launches.filter((launch) => !workers.includes(launch)),
  };
  return playsSeveralRoles(pool) || dividesBySomethingElse(pool) ? undefined : pool;
}

export function findWorkerPool(benchmark: Benchmark): WorkerPool | undefined {
  const { source, fn } = benchmark;
  if (benchmark.members('RunParallel').length > 0) return undefined;
  if (launchesIn(source, fn).some(({ node }) => benchmark.owns(node)))
    return poolIn(fn, benchmark, new Flow(source, fn));
  // `inParallel(b.N, workers, op)`: the goroutines are in a function that never sees b.
  const [call, another] = fn
    .find('call_expression')
    .filter((each) => argumentsOf(each).some((value) => benchmark.growsWithN(value)) && invocationOf(source, each));
  const starter = call && !another && loopsAround(call, fn).length === 0 && invocationOf(source, call)?.fn;
  if (!starter || benchmark.loopsToN.some((loop) => call.precedes(loop))) return undefined;
  return poolIn(starter, benchmark, new Flow(source, fn), call);
}

/** The lines that make the pool what it is. The operation that it measures is not among them. */
export function poolCauses({ benchmark, flow, workers, startLoop, loops: [work] }: WorkerPool): Syntax[] {
  const counts = flow.ingredientsOf(work.test).filter((node) => benchmark.source.isMember(node, 'N'));
  return [...workers.map(({ node }) => node), work.loop, work.test, ...counts, work.feeder, startLoop].flatMap(
    (node) => node ?? [],
  );
}
