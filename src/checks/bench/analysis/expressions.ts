import type { Syntax, Variable } from './syntax-tree.ts';

export function argumentsOf(call: Syntax): Syntax[] {
  return call.child('arguments')?.children ?? [];
}

/** "Add" for both `Add(1)` and `wg.Add(1)`. Empty for anything but a call of a name. */
export function calledName(call: Syntax): string {
  const callee = call.is('call_expression') ? call.child('function') : undefined;
  return (callee?.is('identifier') ? callee : callee?.child('field'))?.text ?? '';
}

/** `wg` in `wg.Add(1)`. */
export function receiverOf(call: Syntax): Syntax | undefined {
  const callee = call.child('function');
  return callee?.is('selector_expression') ? callee.child('operand') : undefined;
}

export function callsIn(node: Syntax, name: RegExp): Syntax[] {
  return node.find('call_expression').filter((call) => name.test(calledName(call)));
}

export function isConversion(call: Syntax): boolean {
  return /^(?:u?int(?:8|16|32|64|ptr)?|float(?:32|64))$/.test(calledName(call));
}

/** Without parentheses, `&`, `*` and numeric conversions. */
export function bare(expression: Syntax): Syntax {
  const isPointer = expression.is('unary_expression') && (expression.operator === '&' || expression.operator === '*');
  const wrapped = isPointer || expression.is('parenthesized_expression') ? expression.children[0] : undefined;
  const inner = isConversion(expression) ? argumentsOf(expression)[0] : wrapped;
  return inner ? bare(inner) : expression;
}

/** Where a value is kept. Without types, fields are told apart by name alone, as are the elements of a slice. */
export type Place = Variable | string;

export function placeOf(expression: Syntax | undefined): Place | undefined {
  const node = expression && bare(expression);
  if (node?.is('selector_expression')) return `.${node.child('field')?.text}`;
  if (node?.is('index_expression')) return elementsOf(node.child('operand'));
  return node?.variable;
}

export function elementsOf(slice: Syntax | undefined): Place {
  return `[]${slice?.text}`;
}

/** The place that `atomic.AddInt64(&n, 1)` or `n.Add(1)` acts on. */
export function atomicTarget(call: Syntax): Place | undefined {
  return placeOf(/(?:Int|Uint)(?:32|64|ptr)$/.test(calledName(call)) ? argumentsOf(call)[0] : receiverOf(call));
}

export function isAtomicAdd(call: Syntax): boolean {
  return /^(?:Add(?:Int|Uint)(?:32|64|ptr)|Add|Inc|Dec|Sub)$/.test(calledName(call));
}

export function isReceive(node: Syntax): boolean {
  return node.is('unary_expression') && node.operator === '<-';
}

/** The channel of a send or a receive. */
export function channelOf(node: Syntax): Syntax | undefined {
  return isReceive(node) ? node.child('operand') : node.is('send_statement') ? node.child('channel') : undefined;
}
