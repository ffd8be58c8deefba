import type { Benchmark } from './benchmark.ts';
import { exitTests, FUNCTIONS, headerOf, limitOf, statementsIn, strideOf } from './control-flow.ts';
import {
  atomicTarget,
  calledName,
  channelOf,
  isAtomicAdd,
  isConversion,
  isReceive,
  type Place,
  placeOf,
} from './expressions.ts';
import { type Flow, Share } from './flow.ts';
import { callChains, type Invocation, launchesIn } from './goroutines.ts';
import type { Syntax, Variable } from './syntax-tree.ts';
import { isDeclaredIn, isWritten } from './variables.ts';

/** How a worker learns when to stop. */
export type Split =
  | 'division' // a part of b.N, or every nth index
  | 'counter' // a counter that all workers advance
  | 'tokens' // a channel that is sent b.N values
  | 'b.Loop'
  | 'none'; // each worker runs all of b.N

/** The loop in which a worker does its operations. */
export interface WorkLoop {
  loop: Syntax;
  split: Split;
  /** The calls that lead from the launch to the function that holds the loop. */
  chain: Invocation[];
  /** The condition that ends the loop, or the receive that feeds it. */
  test: Syntax;
  /** For tokens: the loop that sends them. */
  feeder?: Syntax;
}

/** A b.N loop that does nothing but send plain values. */
function tokenChannel(loop: Syntax, flow: Flow): Syntax | undefined {
  const isBookkeeping = (statement: Syntax): boolean => calledName(statement.children[0] ?? statement) === 'Add';
  const [send, another] = statementsIn(loop).filter((statement) => !isBookkeeping(statement));
  if (!send?.is('send_statement') || another) return undefined;
  return send.find('call_expression', 'func_literal').every(isConversion) ? flow.madeBy(channelOf(send)) : undefined;
}

function tokenSplit(loop: Syntax, benchmark: Benchmark, flow: Flow): Omit<WorkLoop, 'chain'> | undefined {
  const ranged = headerOf(loop)?.is('range_clause') ? limitOf(loop) : undefined;
  const receives = loop.find().filter((node) => isReceive(node) && node.enclosing('for_statement') === loop);
  for (const test of ranged ? [ranged] : receives) {
    const channel = flow.madeBy(channelOf(test) ?? test);
    const feeder = channel && benchmark.loopsToN.find((candidate) => tokenChannel(candidate, flow) === channel);
    if (feeder) return { loop, split: 'tokens', test, feeder };
  }
  return undefined;
}

/** True when the test reads something that the loop advances and that all the workers share. */
function usesSharedCounter(test: Syntax, loop: Syntax, chain: Invocation[], flow: Flow): boolean {
  const startLoop = startLoopOf(chain);
  // What is declared in the worker, or beside its `go` statement, belongs to it alone.
  const isOwn = (variable: Variable): boolean =>
    [startLoop, ...chain.map(({ fn }) => fn)].some((scope) => scope && isDeclaredIn(variable, scope));
  const isShared = (place: Place | undefined, mayBePointer: boolean): boolean =>
    typeof place !== 'object' ||
    !isOwn(place) ||
    (mayBePointer && place.declaration?.parent?.is('parameter_declaration') === true);
  const advanced = loop.find().flatMap((node) => {
    const place = isAtomicAdd(node) ? atomicTarget(node) : isWritten(node) ? node.variable : undefined;
    return place && isShared(place, isAtomicAdd(node)) ? place : [];
  });
  return flow.ingredientsOf(test).some((node) => advanced.includes(placeOf(node) ?? ''));
}

function startLoopOf([launch]: Invocation[]): Syntax | undefined {
  const around = launch?.call.enclosing('for_statement', ...FUNCTIONS);
  return around?.is('for_statement') ? around : undefined;
}

/** `i := id; ...; i += workers`, as against `i := 0; ...; i += batch`. */
function isStrided(loop: Syntax, chain: Invocation[]): boolean {
  const stride = strideOf(loop);
  const startLoop = startLoopOf(chain);
  const limit = startLoop && limitOf(startLoop);
  const start = headerOf(loop)?.child('initializer')?.child('right');
  return stride !== undefined && (start?.text !== '0' || stride.text === (limit?.child('right') ?? limit)?.text);
}

function splitOf(
  loop: Syntax,
  chain: Invocation[],
  benchmark: Benchmark,
  flow: Flow,
): Omit<WorkLoop, 'chain'> | undefined {
  const tokens = tokenSplit(loop, benchmark, flow);
  if (tokens) return tokens;
  const limit = limitOf(loop);
  for (const test of [limit ?? [], exitTests(loop).flatMap((exit) => exit.child('condition') ?? [])].flat()) {
    if (test.find().some((node) => benchmark.source.isMember(node, 'Loop'))) return { loop, split: 'b.Loop', test };
    const share = flow.shareOf(test);
    if (share === Share.none) continue;
    if (usesSharedCounter(test, loop, chain, flow)) return { loop, split: 'counter', test };
    if (limit && test !== limit) continue;
    return { loop, split: share === Share.part || isStrided(loop, chain) ? 'division' : 'none', test };
  }
  return undefined;
}

/** The outermost loops that b.N governs in a worker, or else in the functions that it hands the job to. */
export function workLoopsOf(target: Invocation, benchmark: Benchmark, flow: Flow): WorkLoop[] {
  const { source } = benchmark;
  const loopsAt = (chain: Invocation[]): WorkLoop[] => {
    const { fn } = chain.at(-1) ?? target;
    const nested = launchesIn(source, fn);
    const found: WorkLoop[] = [];
    for (const loop of fn.find('for_statement')) {
      if (found.at(-1)?.loop.contains(loop) || nested.some(({ node }) => node.contains(loop))) continue;
      const split = splitOf(loop, chain, benchmark, flow);
      if (split) found.push({ ...split, chain });
    }
    return found;
  };
  const own = loopsAt([target]);
  if (own.length > 0) return own;
  const isCalledOnce = (chain: Invocation[]): boolean =>
    chain.every(({ call }, at) => {
      const around = call.ancestors((chain[at - 1] ?? target).fn);
      return !around.some((node) => node.is('for_statement', 'go_statement'));
    });
  return callChains(source, target.fn)
    .filter(isCalledOnce)
    .flatMap((chain) => loopsAt([target, ...chain]));
}
