import { FUNCTION_LIMITS } from '../limits.ts';
import { FUNCTIONS, headerOf } from './control-flow.ts';
import { argumentsOf, bare, calledName } from './expressions.ts';
import type { GoSource } from './go-source.ts';
import type { Syntax, Variable } from './syntax-tree.ts';
import { initialValue, isWritten } from './variables.ts';

export const TIMER_METHODS = ['StartTimer', 'StopTimer', 'ResetTimer'];

const MEASURING = ['N', 'Loop', 'RunParallel', 'SetParallelism', 'ReportMetric', ...TIMER_METHODS];

/** The function given to RunParallel. */
export interface ParallelBody {
  call: Syntax;
  fn: Syntax;
  pb: Variable | undefined;
}

/** A function with a `*testing.B` parameter, and what it does with it. */
export class Benchmark {
  /** Undefined when the parameter has no name. */
  readonly variable: Variable | undefined;
  /** For messages: the parameter's name. */
  readonly b: string;
  /** The name of the declaration that this is, or is in. */
  readonly name: string;
  /** Mentions of `b` that hand it to other code. */
  readonly escapes: Syntax[] = [];
  private readonly selectors: Syntax[] = [];
  /** For a sub-benchmark: the benchmark that runs it. */
  parent: Benchmark | undefined;

  constructor(
    readonly source: GoSource,
    readonly fn: Syntax,
    readonly parameter: Syntax,
  ) {
    this.variable = parameter.child('name')?.variable;
    this.b = this.variable && this.variable.name !== '_' ? this.variable.name : 'b';
    this.name = (fn.ancestors().at(-1) ?? fn).child('name')?.text ?? '';
    for (const use of this.variable?.uses ?? []) {
      if (use.parent?.is('selector_expression')) this.selectors.push(use.parent);
      else this.escapes.push(use);
    }
  }

  /** True when package testing calls it, so that no caller can have used `b` before it, or will after. */
  get isEntry(): boolean {
    const parameters = this.fn.child('parameters')?.children ?? [];
    const isTopLevel = this.fn.is('function_declaration') && /^Benchmark(?!\p{Ll})/u.test(this.name);
    return this.parent !== undefined || (isTopLevel && parameters.length === 1);
  }

  /** `b.N`, `b.Run` and so on, called or not, in source order. */
  members(...names: string[]): Syntax[] {
    return this.selectors.filter((selector) => names.includes(selector.child('field')?.text ?? ''));
  }

  calls(...methods: string[]): Syntax[] {
    return this.members(...methods).flatMap(({ field, parent }) => (field === 'function' && parent ? parent : []));
  }

  /** False for code that belongs to a benchmark nested in this one. */
  owns(node: Syntax): boolean {
    return !node.ancestors(this.fn).some((inner) => parameterOfType(this.source, inner, 'B'));
  }

  get parallelBodies(): ParallelBody[] {
    return this.calls('RunParallel').flatMap((call) => {
      const fn = this.source.resolveFunction(argumentsOf(call)[0]);
      const parameter = fn && parameterOfType(this.source, fn, 'PB');
      return parameter ? { call, fn, pb: parameter.child('name')?.variable } : [];
    });
  }

  parallelBodyAround(node: Syntax): ParallelBody | undefined {
    return this.parallelBodies.find(({ fn }) => fn.contains(node));
  }

  /** True for `b.N`, and for what plainly grows with it: arithmetic on it, a copy, a slice of that length. */
  growsWithN(expression: Syntax | undefined, steps = 12): boolean {
    if (!expression || steps === 0) return false;
    const node = bare(expression);
    const any = (nodes: Syntax[]): boolean => nodes.some((inner) => this.growsWithN(inner, steps - 1));
    if (node.is('selector_expression')) return this.members('N').includes(node);
    if (node.is('binary_expression')) return node.operator !== '%' && any(node.children);
    if (calledName(node) === 'len') return any(argumentsOf(node));
    if (calledName(node) === 'make')
      return !argumentsOf(node)[0]?.is('channel_type') && any(argumentsOf(node).slice(1, 2));
    const isReplaced = node.variable?.uses.some((use) => isWritten(use) && use.parent?.operator === '=');
    return !isReplaced && this.growsWithN(initialValue(node.variable), steps - 1);
  }

  /** True for a loop whose length b.N decides. */
  countsToN(loop: Syntax): boolean {
    const header = headerOf(loop);
    const limit = header?.child(header.is('range_clause') ? 'right' : 'condition');
    return this.growsWithN(header?.is('for_clause', 'range_clause') ? limit : header);
  }

  get loopsToN(): Syntax[] {
    if (this.members('N').length === 0) return [];
    return this.fn.find('for_statement').filter((loop) => this.countsToN(loop));
  }

  /** The loops that b.N or b.Loop drives. */
  get measuringLoops(): Syntax[] {
    const calls = this.calls('Loop');
    const driven = calls.flatMap((call) => call.ancestors(this.fn).filter((node) => isDrivenBy(node, call)));
    return [...this.loopsToN, ...driven].sort((one, other) => one.start - other.start);
  }
}

export function isDrivenBy(loop: Syntax, call: Syntax): boolean {
  return loop.is('for_statement') && headerOf(loop)?.contains(call) === true;
}

function parameterOfType(source: GoSource, fn: Syntax, type: 'B' | 'PB'): Syntax | undefined {
  if (!fn.is(...FUNCTIONS) || !fn.child('body')) return undefined;
  return fn.child('parameters')?.children.find((parameter) => source.declares(parameter, type));
}

export function findBenchmarks(source: GoSource): Benchmark[] {
  const benchmarks = new Map<Syntax | undefined, Benchmark>();
  for (const fn of source.declarationsWithBenchmarks().flatMap((declaration) => declaration.find(...FUNCTIONS))) {
    const parameter = parameterOfType(source, fn, 'B');
    if (parameter) benchmarks.set(fn, new Benchmark(source, fn, parameter));
  }
  for (const parent of benchmarks.values()) {
    for (const call of parent.calls('Run')) {
      const child = benchmarks.get(source.resolveFunction(argumentsOf(call)[1]));
      if (child?.fn.is('func_literal') && child !== parent) child.parent = parent;
    }
  }
  return [...benchmarks.values()].filter((benchmark) => {
    const fits = benchmark.members(...MEASURING).length <= FUNCTION_LIMITS.measuring;
    if (!fits) source.skip(benchmark.name, benchmark.fn, 'measuring');
    return fits;
  });
}
