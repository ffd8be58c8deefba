// Gives each goroutine of RunParallel the number, or the element, that the starting loop gave a worker.
import { headerOf, limitOf, loopVariables } from '../analysis/control-flow.ts';
import { bare } from '../analysis/expressions.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { followsGomaxprocs, type WorkerCount } from './parallelism.ts';
import { type Binding, isNeeded } from './plumbing.ts';
import { braced, type TreeEdits } from './tree-edits.ts';

/** Keeps the count for as long as a worker needs to know which one it is. */
export function identityOf(edits: TreeEdits, { startLoop }: WorkerPool, { node }: WorkerCount): Binding {
  const uses = (startLoop ? loopVariables(startLoop) : []).flatMap(({ variable }) => variable?.uses ?? []);
  const needs = node && !followsGomaxprocs(node) ? node : undefined;
  if (needs) edits.keep(needs);
  return { variable: { name: '', declaration: undefined, uses }, needs, text: '' };
}

/** In `go func(id int) {...}(i)`, where nothing else uses i, the number can be called id from the start. */
function adoptParameter(edits: TreeEdits, pool: WorkerPool, name: Syntax, parameters: Binding[]): string | undefined {
  const [use, another] = name.variable?.uses.filter((each) => edits.isKept(each)) ?? [];
  const binding = use && !another ? parameters.find(({ needs }) => needs === use) : undefined;
  const parameter = binding?.variable;
  if (!binding || !parameter || !binding.text.startsWith(`${parameter.name} :=`)) return undefined;
  const isTaken = ({ variable }: Syntax): boolean =>
    variable?.name === parameter.name && variable !== parameter && variable !== name.variable;
  if (pool.startLoop?.find().some(isTaken)) return undefined;
  binding.text = '';
  return parameter.name;
}

export interface Numbering {
  count: WorkerCount;
  /** The worker's parameters. One that only renames the number loses its text. */
  parameters: Binding[];
  /** Unused names for the shared counter, and for a number that the old code did not name. */
  counter: string;
  spare: string;
}

/**
 * The first statements of the body. RunParallel starts a multiple of GOMAXPROCS goroutines, so those beyond the count
 * leave at once: a number stays unique and in range, and the others do all b.N operations.
 */
export function numberWorkers(edits: TreeEdits, pool: WorkerPool, numbering: Numbering): string[] {
  const { count, parameters, counter, spare } = numbering;
  const { startLoop } = pool;
  const [index, element] = (startLoop ? loopVariables(startLoop) : []).map((name) =>
    isNeeded(edits, name.variable) ? (adoptParameter(edits, pool, name, parameters) ?? name.text) : undefined,
  );
  const first = startLoop && headerOf(startLoop)?.child('initializer')?.child('right');
  const isFromOne = first !== undefined && bare(first).text !== '0';
  const number = index ?? spare;
  const beyond = `${number} ${isFromOne ? '>' : '>='} ${count.text}`;
  const surplus = `if ${beyond} ${braced(['return // surplus, from rounding up'])}`;
  return [
    `${number} := int(${counter}.Add(1))${isFromOne ? '' : ' - 1'}`,
    count.node && followsGomaxprocs(count.node) ? '' : surplus,
    element && startLoop ? `${element} := ${limitOf(startLoop)?.text}[${number}]` : '',
  ];
}
