// Takes out what RunParallel makes needless: the waiting, the token channel, and whatever only they used.
import { functionOf, statementOf } from '../analysis/control-flow.ts';
import { argumentsOf, calledName, callsIn, channelOf, receiverOf } from '../analysis/expressions.ts';
import type { Syntax } from '../analysis/syntax-tree.ts';
import { isDeclaredIn, isWritten, type Variable, variablesIn } from '../analysis/variables.ts';
import type { WorkerPool } from '../analysis/worker-pool.ts';
import { braced, type Draft } from './draft.ts';

/** A declaration that the rewrite adds, if its variable turns out to be needed. */
export interface Binding {
  variable: Variable | undefined;
  text: string;
  /** The old code that `text` repeats. */
  needs?: Syntax;
  /** The name of a shared counter that `text` advances. */
  counter?: string;
}

export function isNeeded(draft: Draft, variable: Variable | undefined): boolean {
  return variable?.uses.some((use) => draft.isKept(use)) === true;
}

/** The WaitGroups and channels by which workers are started together and waited for. */
function signalsOf({ workers, loops: [{ chain, loop, split, test }] }: WorkerPool): Syntax[] {
  const outside = chain.flatMap(({ fn }) => fn.find()).filter((node) => !loop.contains(node));
  const isGroupCall = (node: Syntax): boolean =>
    /^(?:Done|Wait)$/.test(calledName(node)) && argumentsOf(node).length === 0 && statementOf(node) === node.parent;
  return [
    ...outside.map((node) => (isGroupCall(node) ? receiverOf(node) : channelOf(node))),
    ...workers.map(({ node }) => receiverOf(node)),
    split === 'tokens' ? (channelOf(test) ?? test) : undefined,
  ].flatMap((signal) => signal ?? []);
}

export function dropSignals(draft: Draft, pool: WorkerPool): void {
  const { benchmark, flow, loops } = pool;
  const [{ loop, chain }] = loops;
  const variables = new Set(
    signalsOf(pool)
      .flatMap((signal) => flow.originsOf(signal))
      .flatMap(({ variable }) => variable ?? []),
  );
  const isKeptInLoop = (use: Syntax): boolean => loop.contains(use) && draft.isKept(use);
  for (const send of loop.find('send_statement')) {
    const isFailure = /^make\(chan error\b/.test(flow.madeBy(channelOf(send))?.text ?? '');
    if (!isFailure || send.field) continue;
    const value = send.child('value') ?? send;
    draft.drop(send);
    draft.keep(value);
    // Workers that send every result send nil as well, which is no failure.
    const isGuarded = send
      .ancestors(loop)
      .some((node) => node.field === 'consequence' && /!= nil/.test(node.parent?.child('condition')?.text ?? ''));
    draft.replace(send, () => {
      const error = draft.print(value);
      if (isGuarded) return `${benchmark.b}.Error(${error})`;
      const [start, name] = value.is('identifier') ? ['', error] : [`err := ${error}; `, 'err'];
      return `if ${start}${name} != nil ${braced([`${benchmark.b}.Error(${name})`])}`;
    });
    for (const variable of variablesIn(channelOf(send))) variables.add(variable);
  }
  // A token's Done goes with the Add beside its send.
  for (const call of loops[0].feeder ? callsIn(loops[0].feeder, /^Add$/) : []) {
    const group = receiverOf(call)?.variable;
    for (const use of group?.uses.filter(isKeptInLoop) ?? []) draft.drop(statementOf(use));
    if (group) variables.add(group);
  }
  const isRewritten = (use: Syntax): boolean => benchmark.fn.contains(use) || chain.some(({ fn }) => fn.contains(use));
  const isArgument = (use: Syntax): boolean =>
    chain.some(({ bindings }) => bindings.some(([, value]) => value.contains(use)));
  for (const { uses } of variables) {
    if (uses.some(isKeptInLoop)) continue;
    for (const use of uses.filter((each) => isRewritten(each) && draft.isKept(each))) {
      const statement = statementOf(use);
      const select =
        use.enclosing('communication_case')?.child('communication')?.contains(use) && use.enclosing('select_statement');
      if (!statement.contains(loop) && !isArgument(use)) draft.drop(select || statement);
    }
  }
}

/** A loop, an `if`, a goroutine or a deferred literal of which nothing is left. */
function isEmptied(draft: Draft, statement: Syntax): boolean {
  const literal = statement.is('go_statement', 'defer_statement')
    ? statement.children[0]?.child('function')
    : undefined;
  const blocks = (literal ?? statement).children.filter((child) => child.is('block', 'if_statement'));
  const statements = blocks.flatMap((block) => (block.is('block') ? block.children : [block]));
  return statements.length > 0 && statements.every((inner) => draft.isGone(inner));
}

/** `a, b := f()` loses a name; `a := f()` goes altogether. */
function dropTarget(draft: Draft, name: Syntax): void {
  const { parent } = name;
  if (!parent) return;
  draft.drop(name);
  const targets = parent.all(name.field ?? '');
  const isDeclaration = parent.is('var_spec', 'const_spec', 'short_var_declaration', 'assignment_statement');
  if (
    parent.is('inc_statement', 'dec_statement') ||
    (isDeclaration && targets.every((target) => !draft.isKept(target)))
  ) {
    draft.drop(parent);
    const group = parent.parent;
    if (group?.is('var_declaration', 'const_declaration') && group.children.every((spec) => draft.isGone(spec)))
      draft.drop(group);
  } else draft.replace(name, () => '_');
}

/** Removes, until nothing changes, each local variable that the rewrite left without a reader. */
export function dropLeftovers(draft: Draft, pool: WorkerPool, bindings: Binding[]): void {
  const [{ loop, chain }] = pool.loops;
  const nodes = [pool.benchmark.fn, ...chain.map(({ fn }) => fn)].flatMap((fn) => fn.find());
  const locals = nodes.flatMap((node) =>
    node.variable?.declaration === node && !node.parent?.is('parameter_declaration') ? node.variable : [],
  );
  for (let changed = true; changed; ) {
    const unneeded = bindings.flatMap(({ variable, needs }) =>
      needs && draft.isKept(needs) && !isNeeded(draft, variable) ? needs : [],
    );
    const emptied = nodes.filter(
      (node) =>
        node.type.endsWith('_statement') && draft.isKept(node) && !node.contains(loop) && isEmptied(draft, node),
    );
    for (const node of [...unneeded, ...emptied]) draft.drop(node);
    changed = unneeded.length + emptied.length > 0;
    for (const { declaration, uses } of locals) {
      const kept = uses.filter((use) => draft.isKept(use));

      if (!declaration || !draft.isKept(declaration) || kept.length === uses.length) continue;
      if (kept.some((use) => loop.contains(use) || !onlyMaintains(use))) continue;
      for (const use of kept) isWritten(use) ? dropTarget(draft, use) : draft.drop(statementOf(use));
      dropTarget(draft, declaration);
      changed = true;
    }
  }
}

/** True for `n = 1`, `n[i] = 1`, `n.Store(1)`, and the test in `if n == 0 { n = 1 }`. */
function onlyMaintains(use: Syntax): boolean {
  const statement = statementOf(use);
  const isTarget = (node: Syntax | undefined): boolean => node?.variable === use.variable;
  if (statement.is('if_statement')) {
    const steps = statement.child('consequence')?.children ?? [];
    return (
      !statement.child('alternative') &&
      steps.every((step) => step.is('assignment_statement', 'inc_statement') && isTarget(step.children[0]))
    );
  }
  const isElement = use.field === 'operand' && use.parent?.is('index_expression') && isWritten(use.parent);
  return isWritten(use) || isElement || /^Store/.test(calledName(statement.children[0] ?? use));
}

/** `_ = x` for each variable that the loop assigns to and that only the dropped code read. */
export function sinksFor(draft: Draft, { loops: [{ loop }] }: WorkerPool): string[] {
  const isRead = (use: Syntax): boolean => draft.isKept(use) && !(isWritten(use) && use.parent?.operator === '=');
  const assigned = new Set(
    loop
      .find()
      .filter((node) => isWritten(node) && draft.isKept(node))
      .map((node) => node.variable),
  );
  return [...assigned].flatMap((variable) => {
    const isOuterLocal = variable?.declaration && functionOf(variable.declaration) && !isDeclaredIn(variable, loop);
    return isOuterLocal && !variable.uses.some(isRead) ? `_ = ${variable.name}` : [];
  });
}
