import { argumentsOf, calledName, receiverOf } from './expressions.ts';
import type { GoSource } from './go-source.ts';
import type { Syntax } from './syntax-tree.ts';

/** A call of a function whose text is in the file. */
export interface Invocation {
  /** The call, or for `wg.Go(f)` the call of Go. */
  call: Syntax;
  fn: Syntax;
  /** Each parameter's name with what it is given. */
  bindings: [parameter: Syntax, argument: Syntax][];
}

/** A `go` statement, or the Go method of a WaitGroup or an errgroup. */
export interface Launch {
  node: Syntax;
  /** Undefined when the function is declared elsewhere. */
  target: Invocation | undefined;
}

export function invocationOf(source: GoSource, call: Syntax): Invocation | undefined {
  const fn = source.resolveFunction(call.child('function'));
  if (!fn?.child('body')) return undefined;
  const namesIn = (list: string): Syntax[] => fn.child(list)?.children.flatMap((each) => each.all('name')) ?? [];
  const pair = (names: Syntax[], values: (Syntax | undefined)[]): Invocation['bindings'] =>
    names.flatMap((name, at) => (values[at] ? [[name, values[at]]] : []));
  const bindings = [
    ...pair(namesIn('receiver'), [receiverOf(call)]),
    ...pair(namesIn('parameters'), argumentsOf(call)),
  ];
  return { call, fn, bindings };
}

export function launchesIn(source: GoSource, scope: Syntax): Launch[] {
  return scope.find('go_statement', 'call_expression').flatMap((node): Launch[] => {
    if (node.is('go_statement')) return [{ node, target: node.children[0] && invocationOf(source, node.children[0]) }];
    const [task, another] = argumentsOf(node);
    if (calledName(node) !== 'Go' || !receiverOf(node) || !task || another) return [];
    const fn = source.resolveFunction(task);
    return [{ node, target: fn && { call: node, fn, bindings: [] } }];
  });
}

/** How many calls deep the analyses follow a worker. */
const CALL_DEPTH = 2;

/** Each function of this file that `fn` calls, as the chain of calls that leads to it. */
export function callChains(source: GoSource, fn: Syntax, depth = CALL_DEPTH): Invocation[][] {
  if (depth === 0) return [];
  const direct = fn.find('call_expression').flatMap((call) => invocationOf(source, call) ?? []);
  const seen = new Set([fn]);
  return direct.flatMap((step) => {
    const deeper = seen.has(step.fn) ? [] : callChains(source, step.fn, depth - 1);
    seen.add(step.fn);
    return [[step], ...deeper.map((chain) => [step, ...chain])];
  });
}
