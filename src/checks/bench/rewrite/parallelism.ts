// How many workers a benchmark starts, and the call of SetParallelism that starts as many.
import { functionOf, headerOf, limitOf, loopVariables, strideOf } from '../analysis/control-flow.ts';
import { argumentsOf, bare, calledName, isConversion } from '../analysis/expressions.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { initialValue, isWritten } from '../analysis/variables.ts';
import type { TreeEdits } from './tree-edits.ts';

export interface WorkerCount {
  /** An expression of type int that can be an operand. */
  text: string;
  /** The old code that `text` repeats. */
  node?: Syntax;
}

function asInt(node: Syntax): string {
  const value = initialValue(node.variable);
  const declared = node.variable?.declaration?.parent?.child('type')?.text;
  const conversion = [node, value].find((each) => each && isConversion(each));
  if ((declared ?? (conversion ? calledName(conversion) : 'int')) !== 'int') return `int(${node.text})`;
  return node.is('binary_expression') ? `(${node.text})` : node.text;
}

function isCollection({ flow }: WorkerPool, ranged: Syntax): boolean {
  return flow.originsOf(ranged).some((origin) => {
    const declared = origin.variable?.declaration?.parent?.child('type');
    return origin.is('composite_literal') || calledName(origin) === 'make' || declared?.is('slice_type', 'array_type');
  });
}

/** What b.N is divided by on its way to the worker's loop, a stride included. */
export function divisorsOf({ flow, loops: [{ loop, test, feeder }] }: WorkerPool): Syntax[] {
  const limit = (feeder && limitOf(feeder)) ?? test;
  const divisions = flow.ingredientsOf(limit).filter((node) => node.operator === '/' && flow.shareOf(node));
  return [...divisions.flatMap((node) => node.all('right')), strideOf(feeder ?? loop) ?? []].flat();
}

/** Undefined when the starting loop does not plainly say. */
export function countWorkers(pool: WorkerPool): WorkerCount | undefined {
  const { startLoop, workers } = pool;
  if (!startLoop) return { text: String(workers.length) };
  const [header, limit] = [headerOf(startLoop), limitOf(startLoop)];
  if (!header || !limit) return undefined;
  if (header.is('range_clause')) {
    if (pool.flow.originsOf(limit).some(({ text }) => /^(?:make\()?(?:map\[|chan )/.test(text))) return undefined;
    const hasElements = loopVariables(startLoop).length > 1 || isCollection(pool, limit);
    return { node: limit, text: hasElements ? `len(${limit.text})` : asInt(limit) };
  }
  const first = header.child('initializer')?.child('right');
  const bounds: Record<string, Syntax | undefined> = {
    '0 <': limit.child('right'),
    '1 <=': limit.child('right'),
    [`${first?.text} >`]: limit.child('right')?.text === '0' ? first : undefined,
  };
  // A loop that steps through b.N in chunks starts a worker for each.
  const node = strideOf(startLoop) ? divisorsOf(pool)[0] : bounds[`${first && bare(first).text} ${limit.operator}`];
  return node && { node, text: asInt(node) };
}

/** The value of a name that is never assigned to again, or else the expression itself. */
function settled(expression: Syntax): Syntax {
  const node = bare(expression);
  const value = node.variable?.uses.some(isWritten) ? undefined : initialValue(node.variable);
  return value ? settled(value) : node;
}

function countsProcessors(expression: Syntax, counters = /^(?:GOMAXPROCS|NumCPU)$/): boolean {
  const call = settled(expression);
  const isQuery = argumentsOf(call).every(({ text }) => text === '0' || text === '-1');
  return counters.test(calledName(call)) && isQuery;
}

function factorsOf(count: Syntax): Syntax[] {
  const product = settled(count);
  return product.operator === '*' ? product.children : [product];
}

/** `n *= runtime.GOMAXPROCS(0)`, as the only assignment to n and on every path. */
function isScaledInPlace(count: Syntax): boolean {
  const [write, another] = bare(count).variable?.uses.filter(isWritten) ?? [];
  const assignment = another ? undefined : write?.parent;
  const factor = assignment?.operator === '*=' && assignment.parent?.contains(count) && assignment.child('right');
  return !!factor && countsProcessors(factor, /^GOMAXPROCS$/);
}

/** Whether RunParallel starts just that many goroutines, whatever -cpu says. */
export function followsGomaxprocs(count: Syntax): boolean {
  return isScaledInPlace(count) || factorsOf(count).some((factor) => countsProcessors(factor, /^GOMAXPROCS$/));
}

/** A count that sub-benchmarks vary, or that other code relies on, must not be rounded up. */
export function mustBeExact(edits: TreeEdits, { node }: WorkerCount): boolean {
  if (!node || followsGomaxprocs(node) || factorsOf(node).some((factor) => countsProcessors(factor))) return false;
  const value = settled(node);
  const isConstant = value.is('int_literal') || (value.is('identifier') && !value.variable?.declaration);
  const within = functionOf(node);
  const others = bare(node).variable?.uses.filter((use) => use !== bare(node) && within?.contains(use)) ?? [];
  return !isConstant || others.some((use) => edits.isKept(use));
}

/** The statements that make RunParallel start `count` goroutines, or the next multiple of GOMAXPROCS. */
export function parallelismStatements(
  edits: TreeEdits,
  b: string,
  { node, text }: WorkerCount,
  procs: string,
): string[] {
  if (node && countsProcessors(node)) return [];
  const factors = node ? factorsOf(node) : [];
  const factor = factors.some((each) => countsProcessors(each)) && factors.find((each) => !countsProcessors(each));
  if (factor) {
    edits.pin(factor);
    return [`${b}.SetParallelism(${asInt(factor).replace(/^\((.*)\)$/, '$1')})`];
  }
  if (node) edits.pin(node);
  if (node && isScaledInPlace(node)) return [`${b}.SetParallelism(${text} / runtime.GOMAXPROCS(0))`];
  return [
    `${procs} := runtime.GOMAXPROCS(0)`,
    `${b}.SetParallelism((${text} + ${procs} - 1) / ${procs}) // rounded up`,
  ];
}
