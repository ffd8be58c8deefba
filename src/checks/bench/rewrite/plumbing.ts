// Takes out what RunParallel makes needless: the waiting, the token channel, and whatever only they used.
import { functionOf, statementOf } from '../analysis/control-flow.ts';
import { argumentsOf, calledName, callsIn, channelOf, receiverOf } from '../analysis/expressions.ts';
import type { WorkerPool } from '../analysis/pool.ts';
import type { Syntax, Variable } from '../analysis/syntax-tree.ts';
import { isDeclaredIn, isWritten, valueAssignedTo } from '../analysis/variables.ts';
import { braced, type TreeEdits } from './tree-edits.ts';

/** A declaration that the rewrite adds, if its variable turns out to be needed. */
export interface Binding {
  variable: Variable | undefined;
  text: string;
  /** The old code that `text` repeats. */
  needs?: Syntax;
  /** The name of a shared counter that `text` advances. */
  counter?: string;
}

export function isNeeded(edits: TreeEdits, variable: Variable | undefined): boolean {
  return variable?.uses.some((use) => edits.isKept(use)) === true;
}

function isGroupCall(node: Syntax): boolean {
  return (
    /^(?:Done|Wait)$/.test(calledName(node)) && argumentsOf(node).length === 0 && statementOf(node) === node.parent
  );
}

/** The calls of Done by which a worker counts off an operation or gives up. One in a callback counts something else. */
function doneCallsIn({ benchmark, flow, loops: [{ loop }] }: WorkerPool): Syntax[] {
  const isWaitedFor = (call: Syntax): boolean =>
    flow
      .originsOf(receiverOf(call) ?? call)
      .flatMap(({ variable }) => variable?.uses ?? [])
      .some((use) => benchmark.fn.contains(use) && !loop.contains(use) && use.parent?.child('field')?.text === 'Wait');
  const runsAtOnce = (node: Syntax): boolean =>
    !node.is('go_statement') && (!node.is('func_literal') || node.field === 'function');
  return callsIn(loop, /^Done$/).filter(
    (call) => isGroupCall(call) && call.ancestors(loop).every(runsAtOnce) && isWaitedFor(call),
  );
}

export function carriesErrors({ flow }: WorkerPool, channel: Syntax | undefined): boolean {
  return /^make\(chan error\b/.test(flow.madeBy(channel)?.text ?? '');
}

function failuresOf(pool: WorkerPool): Syntax[] {
  const sends = pool.loops[0].chain.flatMap(({ fn }) => fn.find('send_statement'));
  return sends.filter((send) => !send.child('value')?.is('nil') && carriesErrors(pool, channelOf(send)));
}

/** The WaitGroups and channels by which workers are started together, fed, and waited for. */
export function synchronizersOf(pool: WorkerPool): Variable[] {
  const {
    flow,
    workers,
    loops: [{ chain, loop, split, test }],
  } = pool;
  const outside = chain.flatMap(({ fn }) => fn.find()).filter((node) => !loop.contains(node));
  const signals = [
    ...outside.map((node) => (isGroupCall(node) ? receiverOf(node) : channelOf(node))),
    ...[...workers.map(({ node }) => node), ...doneCallsIn(pool)].map(receiverOf),
    ...failuresOf(pool).map(channelOf),
    split === 'tokens' ? (channelOf(test) ?? test) : undefined,
  ];
  const origins = signals.flatMap((signal) => (signal ? flow.originsOf(signal) : []));
  return [...new Set(origins.flatMap(({ variable }) => variable ?? []))];
}

/** Turns `errs <- err` into a call of b.Error. */
function reportInstead(edits: TreeEdits, { benchmark }: WorkerPool, send: Syntax, report: Syntax): void {
  const value = send.child('value') ?? send;
  edits.drop(report);
  edits.keep(value);
  // Workers that send every result send nil as well, which is no failure.
  const isGuarded = send
    .ancestors(functionOf(send))
    .some((node) => node.field === 'consequence' && /!= nil/.test(node.parent?.child('condition')?.text ?? ''));
  edits.replace(report, () => {
    const error = edits.print(value);
    if (isGuarded || /^(?:Errorf|New)$/.test(calledName(value))) return `${benchmark.b}.Error(${error})`;
    const [start, name] = value.is('identifier') ? ['', error] : [`err := ${error}; `, 'err'];
    return `if ${start}${name} != nil ${braced([`${benchmark.b}.Error(${name})`])}`;
  });
}

/** Drops each statement that mentions the signal, unless the measured loop needs it. */
function dropSignal(edits: TreeEdits, { benchmark, loops: [{ loop, chain }] }: WorkerPool, { uses }: Variable): void {
  const isRewritten = (use: Syntax): boolean => benchmark.fn.contains(use) || chain.some(({ fn }) => fn.contains(use));
  const isArgument = (use: Syntax): boolean =>
    chain.some(({ bindings }) => bindings.some(([, value]) => value.contains(use)));
  const kept = uses.filter((use) => isRewritten(use) && edits.isKept(use));
  if (kept.some((use) => loop.contains(use))) return;
  for (const use of kept) {
    const statement = statementOf(use);
    const select =
      use.enclosing('communication_case')?.child('communication')?.contains(use) && use.enclosing('select_statement');
    if (!statement.contains(loop) && !isArgument(use)) edits.drop(select || statement);
  }
}

export function dropSignals(edits: TreeEdits, pool: WorkerPool): void {
  for (const send of failuresOf(pool)) {
    // In `select { case errs <- err: default: }`, the whole statement only reports.
    const report = send.field ? (send.enclosing('select_statement') ?? send) : send;
    reportInstead(edits, pool, send, report);
  }
  for (const call of doneCallsIn(pool)) edits.drop(statementOf(call));
  for (const signal of synchronizersOf(pool)) dropSignal(edits, pool, signal);
}

/** A loop, an `if`, a goroutine or a deferred literal of which nothing is left. */
function isEmptied(edits: TreeEdits, statement: Syntax): boolean {
  const literal = statement.is('go_statement', 'defer_statement')
    ? statement.children[0]?.child('function')
    : undefined;
  const blocks = (literal ?? statement).children.filter((child) => child.is('block', 'if_statement'));
  const statements = blocks.flatMap((block) => (block.is('block') ? block.children : [block]));
  return statements.length > 0 && statements.every((inner) => edits.isGone(inner));
}

/** What is left of `a, b := x, y` or `var a, b T` once some of the names have gone. */
function printRest(edits: TreeEdits, declaration: Syntax): string {
  const names = [...declaration.all('left'), ...declaration.all('name')].filter((name) => edits.isKept(name));
  const list = (nodes: Syntax[]): string => nodes.map((node) => edits.print(node)).join(', ');
  const values = list(names.flatMap((name) => valueAssignedTo(name) ?? []));
  const assignment = values && `${declaration.operator ?? '='} ${values}`;
  return [list(names), declaration.child('type')?.text, assignment].filter(Boolean).join(' ');
}

/** `a, b := f()` gets a blank for a name, `a, b := x, y` loses a pair, and `a := f()` goes altogether. */
function dropTarget(edits: TreeEdits, name: Syntax): void {
  const { parent } = name;
  if (!parent) return;
  edits.drop(name);
  const targets = parent.all(name.field ?? '');
  const isDeclaration = parent.is('var_spec', 'const_spec', 'short_var_declaration', 'assignment_statement');
  if (
    parent.is('inc_statement', 'dec_statement') ||
    (isDeclaration && targets.every((target) => !edits.isKept(target)))
  ) {
    edits.drop(parent);
    const group = parent.parent;
    if (group?.is('var_declaration', 'const_declaration') && group.children.every((spec) => edits.isGone(spec)))
      edits.drop(group);
    return;
  }
  const values = [...parent.all('right'), ...parent.all('value')];
  if (!isDeclaration || values.length === 1) {
    edits.replace(name, () => '_');
    return;
  }
  edits.drop(valueAssignedTo(name) ?? name);
  edits.replace(parent, () => printRest(edits, parent));
}

/** Removes, until nothing changes, each local variable that the rewrite left without a reader. */
export function dropLeftovers(edits: TreeEdits, pool: WorkerPool, bindings: Binding[]): void {
  const [{ loop, chain }] = pool.loops;
  const nodes = [pool.benchmark.fn, ...chain.map(({ fn }) => fn)].flatMap((fn) => fn.find());
  const locals = nodes.flatMap((node) =>
    node.variable?.declaration === node && !node.parent?.is('parameter_declaration') ? node.variable : [],
  );
  for (let changed = true; changed; ) {
    const unneeded = bindings.flatMap(({ variable, needs }) =>
      needs && !edits.isDropped(needs) && !isNeeded(edits, variable) ? needs : [],
    );
    const emptied = nodes.filter(
      (node) =>
        node.type.endsWith('_statement') && edits.isKept(node) && !node.contains(loop) && isEmptied(edits, node),
    );
    for (const node of [...unneeded, ...emptied]) edits.drop(node);
    const unread = locals.filter((variable) => dropIfUnread(edits, variable, loop));
    changed = unneeded.length + emptied.length + unread.length > 0;
  }
}

function dropIfUnread(edits: TreeEdits, { declaration, uses }: Variable, loop: Syntax): boolean {
  const kept = uses.filter((use) => edits.isKept(use));
  if (!declaration || !edits.isKept(declaration) || kept.length === uses.length) return false;
  if (kept.some((use) => loop.contains(use) || !onlyMaintains(use))) return false;
  for (const use of kept) isWritten(use) ? dropTarget(edits, use) : edits.drop(statementOf(use));
  dropTarget(edits, declaration);
  return true;
}

/** True for `n = 1`, `n[i] = 1`, `n.Store(1)`, and the test in `if n == 0 { n = 1 }`. */
function onlyMaintains(use: Syntax): boolean {
  const statement = statementOf(use);
  const isTarget = (node: Syntax | undefined): boolean => node?.variable === use.variable;
  if (statement.is('if_statement')) {
    const steps = statement.child('consequence')?.children ?? [];
    return (
      !statement.child('alternative') &&
      steps.every(
        (step) => step.is('continue_statement') || (isWritten(step.children[0] ?? step) && isTarget(step.children[0])),
      )
    );
  }
  const isElement = use.field === 'operand' && use.parent?.is('index_expression') && isWritten(use.parent);
  return isWritten(use) || isElement || /^Store/.test(calledName(statement.children[0] ?? use));
}

/** `_ = x` for each variable that the loop assigns to and that only the dropped code read. */
export function sinksFor(edits: TreeEdits, { loops: [{ loop }] }: WorkerPool): string[] {
  const isRead = (use: Syntax): boolean => edits.isKept(use) && !(isWritten(use) && use.parent?.operator === '=');
  const assigned = new Set(
    loop
      .find()
      .filter((node) => isWritten(node) && edits.isKept(node))
      .map((node) => node.variable),
  );
  return [...assigned].flatMap((variable) => {
    const isOuterLocal = variable?.declaration && functionOf(variable.declaration) && !isDeclaredIn(variable, loop);
    return isOuterLocal && variable.name !== '_' && !variable.uses.some(isRead) ? `_ = ${variable.name}` : [];
  });
}
