import { functionOf, headerOf, limitOf, loopVariables, statementOf, statementsIn } from '../analysis/control-flow.ts';
import { calledName } from '../analysis/expressions.ts';
import type { Invocation } from '../analysis/goroutines.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { type Names, rewriteLoop } from './next-loop.ts';
import { type Binding, dropLeftovers, dropSignals, isNeeded } from './plumbing.ts';
import { braced, TreeEdits } from './tree-edits.ts';

/** In a longer function only the new call is shown. */
const MOST_LINES = 80;

export interface Rewrite {
  code: string;
  /** False when `code` is only the call of RunParallel. */
  isWhole: boolean;
}

function freshName({ benchmark, loops }: WorkerPool, ...choices: string[]): string {
  const functions = [benchmark.fn, ...loops[0].chain.map(({ fn }) => fn)];
  const taken = new Set(functions.flatMap((fn) => fn.find()).map(({ variable }) => variable?.name));
  return choices.find((name) => !taken.has(name)) ?? `${choices[0]}2`;
}

function runParallel({ benchmark }: WorkerPool, { pb }: Names, body: string[]): string {
  const type = benchmark.parameter.child('type')?.text.replace(/B$/, 'PB');
  return `${benchmark.b}.RunParallel(func(${pb} ${type}) ${braced(body)})`;
}

/** True when the workers' code can be moved into the benchmark as it stands. */
function isMovable({ benchmark, starter, startLoop, workers, loops }: WorkerPool): boolean {
  const [{ chain, loop, test, split }] = loops;
  const launch = statementOf(workers[0].node);
  const isLocked =
    split === 'counter' && statementsIn(loop).some((each) => each.precedes(test) && /\bLock\(/.test(each.text));
  const isSelected = test.enclosing('communication_case') !== undefined;
  return (
    starter === benchmark.fn &&
    loops.length === 1 &&
    !isLocked &&
    !isSelected &&
    (!startLoop || (launch.parent === startLoop.child('body') && workers.length === 1)) &&
    chain.slice(1).every(({ call }) => call.parent?.is('expression_statement', 'return_statement'))
  );
}

/** Parameters become local variables, and an errgroup's `return err` a failure. */
function inline(edits: TreeEdits, { benchmark }: WorkerPool, { fn, bindings }: Invocation): Binding[] {
  const body = fn.child('body') ?? fn;
  edits.keep(body);
  for (const exit of fn.find('return_statement').filter((each) => functionOf(each) === fn)) {
    const [value] = exit.children;
    const failure = (): string[] => {
      if (!value || value.is('nil') || fn.child('result')?.text !== 'error') return [];
      const report = (error: string): string => `${benchmark.b}.Error(${error})`;
      return [
        exit.parent === body
          ? `if err := ${edits.print(value)}; err != nil ${braced([report('err')])}`
          : report(edits.print(value)),
      ];
    };
    edits.replace(exit, () => [...failure(), ...(exit.parent === body ? [] : ['return'])].join('\n'));
  }
  return bindings.map(([name, value]) => {
    edits.keep(value);
    const type = name.parent?.child('type')?.text;
    const isUntyped = value.is('nil') || (value.is('int_literal') && type !== 'int');
    const text = isUntyped ? `var ${name.text} ${type} = ${value.text}` : `${name.text} := ${value.text}`;
    return { variable: name.variable, needs: value, text: name.text === value.text ? '' : text };
  });
}

/** Gives each goroutine the number, or the element, that the starting loop gave it. */
function identities(edits: TreeEdits, { flow, startLoop }: WorkerPool, counter: string): Binding[] {
  const limit = startLoop && limitOf(startLoop);
  if (!startLoop || !limit) return [];
  const [index, element] = loopVariables(startLoop);
  const ranges = headerOf(startLoop)?.is('range_clause');
  const size = ranges ? limit : (limit.child('right') ?? limit);
  const isSlice =
    ranges &&
    (element || flow.originsOf(size).some((origin) => origin.is('composite_literal') || calledName(origin) === 'make'));
  const count = isSlice ? `len(${size.text})` : size.is('binary_expression') ? `(${size.text})` : size.text;
  const number = `int(${counter}.Add(1)-1) % ${count}`;
  if (!index) return [];
  edits.keep(size);
  if (!element) return [{ variable: index.variable, needs: size, counter, text: `${index.text} := ${number}` }];
  if (index.text === '_')
    return [{ variable: element.variable, needs: size, counter, text: `${element.text} := ${size.text}[${number}]` }];
  // The element needs the index, whether or not anything else does.
  const either = {
    name: index.text,
    declaration: index,
    uses: [index, element].flatMap(({ variable }) => variable?.uses ?? []),
  };
  return [
    { variable: either, needs: size, counter, text: `${index.text} := ${number}` },
    { variable: element.variable, text: `${element.text} := ${size.text}[${index.text}]` },
  ];
}

/** Workers that wait at a barrier are started before the timer is. RunParallel has to come after. */
function hoistTimers(edits: TreeEdits, { benchmark }: WorkerPool, site: Syntax): string[] {
  const join = site.parent?.children.findLast((statement) => !edits.isKept(statement)) ?? site;
  const isBetween = (statement: Syntax): boolean =>
    statement.parent === site.parent && site.precedes(statement) && statement.precedes(join);
  const calls = benchmark.calls('StartTimer', 'ResetTimer', 'ReportAllocs').map(statementOf).filter(isBetween);
  for (const statement of calls) edits.drop(statement);
  return calls.map(({ text }) => text);
}

function rewriteWhole(pool: WorkerPool, names: Names): Rewrite {
  const { benchmark, workers, startLoop, loops } = pool;
  const [{ chain, feeder }] = loops;
  const edits = new TreeEdits();
  const launch = statementOf(workers[0].node);
  const site = startLoop ?? launch;
  for (const node of [site, feeder ?? site, ...workers.map((worker) => statementOf(worker.node))]) edits.drop(node);
  const beside = statementsIn(startLoop).filter((statement) => statement !== launch);
  for (const statement of beside) edits.keep(statement);
  // A worker that was a named literal now lives in the call.
  for (const { fn } of chain) if (fn.is('func_literal') && !site.contains(fn)) edits.drop(statementOf(fn));
  for (const { call } of chain.slice(1)) edits.drop(statementOf(call));

  const ids = identities(edits, pool, freshName(pool, 'nextWorker'));
  const parameters = chain.map((step) => inline(edits, pool, step));
  const bindings = [...ids, ...parameters.flat(), ...rewriteLoop(edits, pool, names)];
  const needed = (some: Binding[] = []): Binding[] => some.filter(({ variable }) => isNeeded(edits, variable));
  const declare = (some?: Binding[]): string[] => needed(some).map(({ text }) => text);
  const bodyOf = (at: number): string[] => [
    ...declare(parameters[at]),
    edits.printStatements(chain[at]?.fn.child('body') ?? site),
  ];
  chain.forEach(({ call }, at) => {
    if (at > 0) edits.replace(statementOf(call), () => bodyOf(at).filter(Boolean).join('\n'));
  });
  dropSignals(edits, pool);
  dropLeftovers(edits, pool, bindings);
  const timers = hoistTimers(edits, pool, site);

  const counters = new Set(needed(bindings).flatMap(({ counter }) => counter ?? []));
  const setUp = startLoop
    ? edits.printStatements(startLoop.child('body') ?? site, (statement) => beside.includes(statement))
    : '';
  const call = [
    ...[...counters].map((counter) => `var ${counter} atomic.Int64`),
    ...timers,
    runParallel(pool, names, [...declare(ids), setUp, ...bodyOf(0)]),
  ].join('\n');
  edits.replace(site, () => call);
  const whole = edits.print(benchmark.fn);
  const isWhole = whole.split('\n').length <= MOST_LINES;
  return { code: isWhole ? whole : call, isWhole };
}

/** The benchmark as it would be with RunParallel. Where that takes judgement, only the call, around the operation. */
export function rewriteWithRunParallel(pool: WorkerPool): Rewrite {
  const names = { pb: freshName(pool, 'pb', 'tpb'), next: freshName(pool, 'next', 'nextOp') };
  if (isMovable(pool)) return rewriteWhole(pool, names);
  const edits = new TreeEdits();
  const bindings = rewriteLoop(edits, { ...pool, loops: [pool.loops[0]] }, names);
  const counter = bindings.some(({ variable }) => isNeeded(edits, variable)) ? `var ${names.next} atomic.Int64\n` : '';
  return { code: counter + runParallel(pool, names, [edits.print(pool.loops[0].loop)]), isWhole: false };
}
