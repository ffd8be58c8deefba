import type { TextEdit } from '../../../model/finding.ts';
import { statementOf, statementsIn } from '../analysis/control-flow.ts';
import { callsIn, isReceive } from '../analysis/expressions.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { inline, removeUnused } from './inline.ts';
import { obstacleInLoop } from './loop-obstacles.ts';
import { type Names, rewriteLoop } from './next-loop.ts';
import { obstacleInResult, obstacleToMoving } from './obstacles.ts';
import { countWorkers, mustBeExact, parallelismStatements, type WorkerCount } from './parallelism.ts';
import { type Binding, dropLeftovers, dropSignals, isNeeded } from './plumbing.ts';
import { braced, TreeEdits } from './tree-edits.ts';
import { identityOf, numberWorkers } from './worker-number.ts';

/** The edits, or the reason why the rewrite takes a person's judgement. */
export type ParallelRewrite = { edits: TextEdit[] } | { obstacle: string };

function freshName({ benchmark, loops }: WorkerPool, ...choices: string[]): string {
  const functions = [benchmark.fn, ...loops[0].chain.map(({ fn }) => fn)];
  const taken = new Set(functions.flatMap((fn) => fn.find()).map(({ variable }) => variable?.name));
  return choices.find((name) => !taken.has(name)) ?? `${choices[0]}2`;
}

function runParallel({ benchmark }: WorkerPool, { pb }: Names, body: string[]): string {
  const type = benchmark.parameter.child('type')?.text.replace(/B$/, 'PB');
  return `${benchmark.b}.RunParallel(func(${pb} ${type}) ${braced(body)})`;
}

/** The statements that are left between starting the workers and waiting for them. */
function statementsMeanwhile(edits: TreeEdits, site: Syntax): Syntax[] {
  const later = site.parent?.children.filter((statement) => site.precedes(statement)) ?? [];
  const dropped = later.filter((statement) => !edits.isKept(statement) && !statement.is('go_statement'));
  const wait =
    dropped.findLast((statement) => callsIn(statement, /^Wait$/).length > 0) ??
    dropped.findLast((statement) => statement.find().some(isReceive));
  return later.filter((statement) => wait && statement.precedes(wait) && edits.isKept(statement));
}

/** Drops the starting loop, the feeder and the calls that lead to the work. Returns what stood beside `go`. */
function dropStart(edits: TreeEdits, pool: WorkerPool, site: Syntax): Syntax[] {
  const {
    workers,
    startLoop,
    loops: [{ chain, feeder }],
  } = pool;
  const launches = workers.map(({ node }) => statementOf(node));
  for (const node of [site, feeder ?? site, ...launches]) edits.drop(node);
  const beside = statementsIn(startLoop).filter((statement) => !launches.includes(statement));
  for (const statement of beside) edits.keep(statement);
  // A worker that was a named literal now lives in the call.
  for (const { fn } of chain) if (fn.is('func_literal') && !site.contains(fn)) edits.drop(statementOf(fn));
  for (const { call } of chain.slice(1)) edits.drop(statementOf(call));
  return beside;
}

function rewrite(pool: WorkerPool, count: WorkerCount): ParallelRewrite {
  const {
    benchmark,
    workers,
    startLoop,
    loops: [{ chain }],
  } = pool;
  const names = { pb: freshName(pool, 'pb', 'tpb'), next: freshName(pool, 'next', 'nextOp') };
  const edits = new TreeEdits();
  for (const { fn } of [benchmark, ...chain]) edits.protectRawStrings(fn);
  const site = startLoop ?? statementOf(workers[0].node);
  const beside = dropStart(edits, pool, site);
  const identity = identityOf(edits, pool, count);
  const parameters = chain.map((step) => inline(edits, pool, step));
  const loop = rewriteLoop(edits, pool, names);
  const bindings = [identity, ...parameters.flat(), ...loop.bindings];
  const needed = (some: Binding[]): Binding[] => some.filter(({ variable }) => isNeeded(edits, variable));
  const declare = (some: Binding[]): string[] => needed(some).map(({ text }) => text);
  const bodyOf = (at: number): string[] => {
    const body = chain[at]?.fn.child('body');
    return body ? [...declare(parameters[at] ?? []), edits.printStatements(body)] : [];
  };
  for (const [at, { call }] of chain.entries()) {
    if (at > 0) edits.replace(statementOf(call), () => bodyOf(at).filter(Boolean).join('\n'));
  }
  dropSignals(edits, pool);
  const parallelism = parallelismStatements(edits, benchmark.b, count, freshName(pool, 'procs', 'maxProcs'));
  dropLeftovers(edits, pool, bindings);

  // Workers that wait at a barrier are started before the timer is. RunParallel has to come after.
  const meanwhile = statementsMeanwhile(edits, site);
  const obstacle = obstacleInLoop(edits, pool, count, loop) ?? obstacleInResult(edits, pool, meanwhile);
  if (obstacle) return { obstacle };
  const isIdentified = isNeeded(edits, identity.variable);
  for (const statement of meanwhile) edits.drop(statement);

  const counters = new Set(needed(bindings).flatMap(({ counter }) => counter ?? []));
  const numbering = {
    count,
    parameters: parameters[0] ?? [],
    counter: freshName(pool, 'started', 'nextWorker'),
    spare: freshName(pool, 'worker', 'workerID'),
  };
  const opening = isIdentified || mustBeExact(edits, count) ? numberWorkers(edits, pool, numbering) : [];
  if (opening.length > 0) counters.add(numbering.counter);
  const setUp = startLoop
    ? edits.printStatements(startLoop.child('body') ?? site, (each) => beside.includes(each))
    : '';
  const call = [
    ...[...counters].map((counter) => `var ${counter} atomic.Int64`),
    ...parallelism,
    ...meanwhile.map(({ text }) => text),
    runParallel(pool, names, [...opening, setUp, ...bodyOf(0)]),
  ];
  edits.replace(site, () => call.join('\n'));
  const { start, end } = benchmark.fn;
  return { edits: [{ start, end, text: edits.printInPlace(benchmark.fn) }, ...removeUnused(pool)] };
}

/** Rewrites the benchmark with RunParallel. The imports are left to `mendImports`. */
export function rewriteWithRunParallel(pool: WorkerPool): ParallelRewrite {
  const obstacle = obstacleToMoving(pool);
  if (obstacle) return { obstacle };
  const count = countWorkers(pool);
  return count ? rewrite(pool, count) : { obstacle: 'the number of workers is not plain to see' };
}
