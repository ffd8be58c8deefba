// How many workers a benchmark starts, and the call of SetParallelism that starts as many.
import { headerOf, limitOf, loopVariables, strideOf } from '../analysis/control-flow.ts';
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

function countsProcessors(expression: Syntax): boolean {
  const call = settled(expression);
  const isQuery = argumentsOf(call).every(({ text }) => text === '0' || text === '-1');
  return /^(?:GOMAXPROCS|NumCPU)$/.test(calledName(call)) && isQuery;
}

/** The statements that make RunParallel start `count` goroutines, or the next multiple of GOMAXPROCS. */
export function setParallelism(edits: TreeEdits, b: string, { node, text }: WorkerCount, procs: string): string[] {
  if (node && countsProcessors(node)) return [];
  const product = node && settled(node);
  const factors = product?.operator === '*' ? product.children : [];
  const factor = factors.some(countsProcessors) && factors.find((each) => !countsProcessors(each));
  if (factor) {
    edits.pin(factor);
    return [`${b}.SetParallelism(${asInt(factor).replace(/^\((.*)\)$/, '$1')})`];
  }
  if (node) edits.pin(node);
  return [
    `${procs} := runtime.GOMAXPROCS(0)`,
    `${b}.SetParallelism((${text} + ${procs} - 1) / ${procs}) // at least ${text} goroutines`,
  ];
}
