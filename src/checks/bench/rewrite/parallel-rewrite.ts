import { isExported } from '../../../go/outline.ts';
import type { TextEdit } from '../../../model/finding.ts';
import { functionOf, limitOf, loopVariables, statementOf, statementsIn, strideOf } from '../analysis/control-flow.ts';
import { callsIn, isReceive } from '../analysis/expressions.ts';
import type { Invocation } from '../analysis/goroutines.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { type Names, rewriteLoop } from './next-loop.ts';
import { obstacleInResult, obstacleToMoving, scalesN } from './obstacles.ts';
import { countWorkers, setParallelism, type WorkerCount } from './parallelism.ts';
import { type Binding, dropLeftovers, dropSignals, isNeeded } from './plumbing.ts';
import { braced, TreeEdits } from './tree-edits.ts';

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
function identities(edits: TreeEdits, { startLoop }: WorkerPool, count: WorkerCount, counter: string): Binding[] {
  const [index, element] = startLoop ? loopVariables(startLoop) : [];
  const size = count.node;
  if (!index || !size) return [];
  const number = `int(${counter}.Add(1)-1) % ${count.text}${startLoop && limitOf(startLoop)?.operator?.match(/<=|>/) ? ' + 1' : ''}`;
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

/** The statements that are left between starting the workers and waiting for them. */
function statementsMeanwhile(edits: TreeEdits, site: Syntax): Syntax[] {
  const later = site.parent?.children.filter((statement) => site.precedes(statement)) ?? [];
  const dropped = later.filter((statement) => !edits.isKept(statement) && !statement.is('go_statement'));
  const wait =
    dropped.findLast((statement) => callsIn(statement, /^Wait$/).length > 0) ??
    dropped.findLast((statement) => statement.find().some(isReceive));
  return later.filter((statement) => wait && statement.precedes(wait) && edits.isKept(statement));
}

/** Where a top-level declaration begins, with its comment and the blank line above. */
function startWithComment({ source, start }: Syntax): number {
  const above = source.slice(0, Math.max(0, start - 1)).split('\n');
  const comment = above.slice(above.findLastIndex((line) => !line.startsWith('//')) + 1);
  return source.slice(0, start - comment.reduce((length, line) => length + line.length + 1, 0)).trimEnd().length;
}

/** Removes a worker function of the file that nothing else there mentions, now that its body is in the benchmark. */
function removeUnused({ benchmark, loops: [{ chain }] }: WorkerPool): TextEdit[] {
  const moved = [benchmark.fn, ...chain.map(({ fn }) => fn)];
  return chain.flatMap(({ fn }) => {
    const name = fn.is('function_declaration') ? fn.child('name')?.text : undefined;
    if (!name || isExported(name)) return [];
    const start = startWithComment(fn);
    const isOutside = (at: number): boolean =>
      (at < start || at >= fn.end) && !moved.some((each) => each.start <= at && at < each.end);
    const mentions = [...fn.source.matchAll(new RegExp(`\\b${name}\\b`, 'g'))];
    return mentions.some(({ index }) => isOutside(index)) ? [] : { start, end: fn.end, text: '' };
  });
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
  const ids = identities(edits, pool, count, freshName(pool, 'nextWorker'));
  const parameters = chain.map((step) => inline(edits, pool, step));
  const loop = rewriteLoop(edits, pool, names);
  if (!loop.isBatched && scalesN(pool, count)) return { obstacle: 'the workers do not make b.N passes in all' };
  const bindings = [...ids, ...parameters.flat(), ...loop.bindings];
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
  const parallelism = setParallelism(edits, benchmark.b, count, freshName(pool, 'procs', 'maxProcs'));
  dropLeftovers(edits, pool, bindings);

  // Workers that wait at a barrier are started before the timer is. RunParallel has to come after.
  const meanwhile = statementsMeanwhile(edits, site);
  const settings = benchmark.calls('StartTimer', 'ResetTimer', 'ReportAllocs', 'SetBytes').map(statementOf);
  if (meanwhile.some((statement) => !settings.includes(statement)))
    return { obstacle: 'the benchmark does more than wait while the workers run' };
  const obstacle = obstacleInResult(edits, pool);
  if (obstacle) return { obstacle };
  if (startLoop && strideOf(startLoop) && needed(ids).length > 0) return { obstacle: 'each worker uses its offset' };
  for (const statement of meanwhile) edits.drop(statement);

  const counters = new Set(needed(bindings).flatMap(({ counter }) => counter ?? []));
  const setUp = startLoop
    ? edits.printStatements(startLoop.child('body') ?? site, (each) => beside.includes(each))
    : '';
  const call = [
    ...[...counters].map((counter) => `var ${counter} atomic.Int64`),
    ...parallelism,
    ...meanwhile.map(({ text }) => text),
    runParallel(pool, names, [...declare(ids), setUp, ...bodyOf(0)]),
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
