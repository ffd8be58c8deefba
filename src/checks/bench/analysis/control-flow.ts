import { calledName } from './expressions.ts';
import type { Syntax } from './syntax-tree.ts';

export const FUNCTIONS = ['func_literal', 'function_declaration', 'method_declaration'];

export function functionOf(node: Syntax): Syntax | undefined {
  return node.enclosing(...FUNCTIONS);
}

export function statementsIn(owner: Syntax | undefined): Syntax[] {
  return owner?.child('body')?.children ?? [];
}

/** The innermost statement around a node that stands in a list of statements. */
export function statementOf(node: Syntax): Syntax {
  const isListed = ({ parent, field }: Syntax): boolean =>
    parent !== undefined && field === null && (parent.is('block') || parent.type.endsWith('_case'));
  return [node, ...node.ancestors()].find(isListed) ?? node;
}

/** What stands between `for` and the brace. Undefined for an endless loop. */
export function headerOf(loop: Syntax): Syntax | undefined {
  return loop.children.find((child) => child.field !== 'body');
}

/** The condition of a loop, or what it ranges over. */
export function limitOf(loop: Syntax): Syntax | undefined {
  const header = headerOf(loop);
  if (header?.is('for_clause')) return header.child('condition');
  return header?.is('range_clause') ? header.child('right') : header;
}

/** The `n` of `i += n`; undefined for a loop that steps by one. */
export function strideOf(loop: Syntax): Syntax | undefined {
  const update = headerOf(loop)?.child('update');
  const stride = update?.operator === '+=' || update?.operator === '-=' ? update.child('right') : undefined;
  return stride?.text === '1' ? undefined : stride;
}

/** The names that a loop's header declares. */
export function loopVariables(loop: Syntax): Syntax[] {
  const header = headerOf(loop);
  const declaration = header?.is('for_clause') ? header.child('initializer') : header;
  return declaration?.operator === ':=' ? declaration.all('left') : [];
}

/** The loops whose body holds the node, innermost first, inside `limit`. */
export function loopsAround(node: Syntax, limit: Syntax): Syntax[] {
  return node.ancestors(limit).filter((loop) => loop.is('for_statement') && loop.child('body')?.contains(node));
}

/** True for a block whose last statement leaves the function. */
function leaves(block: Syntax): boolean {
  const last = block.children.at(-1);
  const call = last?.is('expression_statement') ? last.children[0] : undefined;
  return call ? /^(?:panic|Fatalf?|FailNow|Skipf?|SkipNow)$/.test(calledName(call)) : !!last?.is('return_statement');
}

/** False when the two are in different branches, or the function returns before it gets from one to the other. */
export function canFollow(first: Syntax, second: Syntax): boolean {
  if (!first.precedes(second)) return false;
  let branch = first;
  for (const node of first.ancestors()) {
    if (node.contains(second)) {
      if (node.is('if_statement')) return branch.field !== 'consequence';
      if (!branch.type.endsWith('_case')) return true;
      return branch.children.at(-1)?.is('fallthrough_statement') === true;
    }
    if ((node.is('block') || node.type.endsWith('_case')) && !node.parent?.is('func_literal') && leaves(node))
      return false;
    branch = node;
  }
  return false;
}

/** True for a call that is a statement by itself: not deferred, started with `go`, or part of an expression. */
export function isPlainCall(call: Syntax): boolean {
  return call.parent?.is('expression_statement') === true;
}

/** True when the call has run whenever control gets to `later`. */
export function alwaysPrecedes(call: Syntax, later: Syntax): boolean {
  return isPlainCall(call) && call.precedes(later) && statementOf(call).parent?.contains(later) === true;
}

/** The `if` statements in a loop's own body that end it. */
export function exitTests(loop: Syntax): Syntax[] {
  const ends = (test: Syntax): boolean =>
    test.children.some(
      (block) => block.is('block') && block.children.at(-1)?.is('break_statement', 'return_statement'),
    );
  return statementsIn(loop).filter((statement) => statement.is('if_statement') && ends(statement));
}
