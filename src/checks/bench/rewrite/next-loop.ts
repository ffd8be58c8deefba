import { exitTests, headerOf, limitOf, loopVariables, statementOf, statementsIn } from '../analysis/control-flow.ts';
import { calledName } from '../analysis/expressions.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { initialValue, isDeclaredIn, variablesIn } from '../analysis/variables.ts';
import { type Binding, isNeeded, sinksFor } from './plumbing.ts';
import { braced, type TreeEdits } from './tree-edits.ts';

export interface Names {
  pb: string;
  /** For the counter of operations. */
  next: string;
}

/** The statements by which a worker learns that no operation is left. */
function claimsIn({ loops: [{ loop, test }] }: WorkerPool): Syntax[] {
  if (headerOf(loop)?.contains(test)) return [];
  const statement = statementOf(test);
  const declared = statement.operator === ':=' ? statement.all('left').map(({ variable }) => variable) : [];
  const exits = exitTests(loop).filter(
    (exit) => exit.contains(test) || variablesIn(exit.child('condition')).some((each) => declared.includes(each)),
  );
  return [statement, ...exits];
}

/** The inner loop of the style that claims b.N/batch batches. RunParallel does its own batching. */
function batchLoopIn(edits: TreeEdits, { flow, loops: [{ loop, test, split }] }: WorkerPool): Syntax | undefined {
  const isWork = (statement: Syntax): boolean =>
    edits.isKept(statement) && !variablesIn(test).some((variable) => isDeclaredIn(variable, statement));
  const [inner, another] = statementsIn(loop).filter(isWork);
  const limit = inner?.is('for_statement') && !another && split === 'counter' ? limitOf(inner) : undefined;
  const size = (limit?.child('right') ?? limit)?.text;
  const isDivisor = flow
    .ingredientsOf(test)
    .some((node) => node.operator === '/' && node.child('right')?.text === size);
  return isDivisor ? inner : undefined;
}

export interface NextLoop {
  /** The declarations that the new loop may add. Those with a `counter` number the operations from zero. */
  bindings: Binding[];
  isBatched: boolean;
}

/** Turns the worker's loop into `for pb.Next()`. */
export function rewriteLoop(edits: TreeEdits, pool: WorkerPool, { pb, next }: Names): NextLoop {
  const [{ loop, split }] = pool.loops;
  const claims = claimsIn(pool);
  const yields = statementsIn(loop).filter(
    (statement) => split === 'counter' && calledName(statement.children[0] ?? statement) === 'Gosched',
  );
  for (const statement of [...claims, ...yields]) edits.drop(statement);
  const batch = batchLoopIn(edits, pool);
  for (const header of [headerOf(loop), batch && headerOf(batch)]) if (header) edits.drop(header);

  const header = headerOf(loop);
  const [first, element] = loopVariables(loop);
  const start = header?.child('initializer')?.child('right');
  const countsUp = start ? /^[01]$/.test(start.text) : header?.is('range_clause') && split !== 'tokens' && !element;
  const own = batch ? loopVariables(batch)[0] : countsUp ? first : undefined;

  // Other indexes were unique across the workers, and stay so.
  const shared = [
    ...loopVariables(loop),
    ...claims.flatMap((claim) => (claim.operator === ':=' ? claim.all('left') : [])),
  ];
  const index = `${next}.Add(1) - 1`;
  // In `for i, last := 0, x; ...` only the first name counts operations.
  const carried = header?.is('for_clause') ? loopVariables(loop).slice(1) : [];
  const sliced =
    element &&
    pool.flow
      .originsOf(limitOf(loop) ?? loop)
      .find((origin) => origin.is('slice_expression'))
      ?.child('operand');
  const bindings = shared
    .filter((name) => name !== own && !carried.includes(name))
    .map((name): Binding => {
      const { variable } = name;
      if (sliced && name === element) {
        edits.keep(sliced);
        return { variable, counter: next, needs: sliced, text: `${name.text} := ${sliced.text}[${index}]` };
      }
      return { variable, counter: next, text: `${name.text} := int(${index})` };
    });

  const state = carried.map(({ variable, text }): Binding => {
    const needs = initialValue(variable);
    if (needs) edits.keep(needs);
    return { variable, needs, text: `${text} := ${needs?.text}` };
  });
  const declare = (some: Binding[]): string[] =>
    some.filter(({ variable }) => isNeeded(edits, variable)).map(({ text }) => text);

  edits.replace(loop, () => {
    const i = own && isNeeded(edits, own.variable) ? own.text : undefined;
    const condition = i ? `${i} := ${initialValue(own?.variable)?.text ?? 0}; ${pb}.Next(); ${i}++` : `${pb}.Next()`;

    const body = braced([...declare(bindings), edits.printStatements((batch ?? loop).child('body') ?? loop)]);
    return [...declare(state), `for ${condition} ${body}`, ...sinksFor(edits, pool)].join('\n');
  });
  return { bindings: [...bindings, ...state], isBatched: batch !== undefined };
}
