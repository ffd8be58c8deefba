import {
  argumentsOf,
  atomicTarget,
  bare,
  calledName,
  elementsOf,
  isAtomicAdd,
  isReceive,
  type Place,
  placeOf,
  receiverOf,
} from './expressions.ts';
import type { GoSource } from './go-source.ts';
import { callChains, launchesIn } from './goroutines.ts';
import type { Syntax } from './syntax-tree.ts';
import { valueAssignedTo } from './variables.ts';

/** How much of b.N a value stands for. The larger wins where values meet. */
export const Share = { none: 0, whole: 1, part: 2 } as const;

/** Assignments mostly run down the page, so a few passes reach everything. */
const PASSES = 6;

const SPLITS = /split|chunk|div|share|partition|distribut|per[A-Z]|Per[A-Z]/i;

type Assignment = [target: Place | undefined, value: Syntax];

function assignmentsAt(node: Syntax): Assignment[] {
  const value = valueAssignedTo(node);
  if (value && calledName(value) === 'append') {
    return argumentsOf(value).flatMap((added, at): Assignment[] => (at > 0 ? [[elementsOf(node), added]] : []));
  }
  if (value) return [[placeOf(node), value]];
  const field = node.is('keyed_element') && node.child('value');
  if (field) return [[`.${node.child('key')?.text}`, field]];
  const stored = /^Store/.test(calledName(node)) && argumentsOf(node).at(-1);
  return stored ? [[atomicTarget(node), stored]] : [];
}

/** `left.Add(int64(b.N))` passes a count on, but makes no copy. */
function additionsAt(node: Syntax): Assignment[] {
  const added = isAtomicAdd(node) && node.parent?.is('expression_statement') && argumentsOf(node).at(-1);
  return added ? [[atomicTarget(node), added]] : [];
}

/** Where values go in a benchmark and in the functions of the file that it calls, whatever the order of statements. */
export class Flow {
  private readonly values = new Map<Place, Syntax[]>();
  private readonly shares = new Map<Place | undefined, number>();

  constructor(
    private readonly source: GoSource,
    fn: Syntax,
  ) {
    const started = launchesIn(source, fn).flatMap(({ target }) => target ?? []);
    const invocations = [fn, ...started.map((each) => each.fn)].flatMap((root) => callChains(source, root).flat());
    const nodes = new Set([fn, ...[...started, ...invocations].map((each) => each.fn)].flatMap((each) => each.find()));
    const bindings = invocations.flatMap((each) => each.bindings);
    const assignments = [
      ...[...nodes].flatMap(assignmentsAt),
      ...bindings.map(([name, value]): Assignment => [name.variable, value]),
    ];
    for (const [place, value] of assignments) {
      if (place) this.values.get(place)?.push(value) ?? this.values.set(place, [value]);
    }
    const ranges = [...nodes].filter((node) => node.is('range_clause') && node.all('left').length === 2);
    assignments.push(...[...nodes].flatMap(additionsAt));
    for (let pass = 0; pass < PASSES; pass++) {
      for (const [place, value] of assignments) this.raise(place, this.shareOf(value));
      for (const range of ranges) this.raise(range.all('left')[1]?.variable, this.elementShare(range.child('right')));
    }
  }

  private raise(place: Place | undefined, share: number): void {
    if (place && share > (this.shares.get(place) ?? Share.none)) this.shares.set(place, share);
  }

  private elementShare(slice: Syntax | undefined): number {
    const isSplit = slice && this.originsOf(slice).some((origin) => this.splitsN(origin));
    return isSplit ? Share.part : (this.shares.get(elementsOf(slice)) ?? Share.none);
  }

  private largest(nodes: Syntax[]): number {
    return nodes.reduce<number>((most, node) => Math.max(most, this.shareOf(node)), Share.none);
  }

  private splitsN(call: Syntax): boolean {
    const values = argumentsOf(call);
    return (
      values.length > 1 && SPLITS.test(calledName(call)) && values.some((each) => this.source.isMember(bare(each), 'N'))
    );
  }

  private resultShare(call: Syntax): number {
    if (this.splitsN(call)) return Share.part;
    const isCounter = isAtomicAdd(call) || calledName(call) === 'Load';
    return Math.max(this.largest(argumentsOf(call)), isCounter ? this.shareOf(receiverOf(call)) : Share.none);
  }

  shareOf(expression: Syntax | undefined): number {
    if (!expression) return Share.none;
    const node = bare(expression);
    if (this.source.isMember(node, 'N')) return Share.whole;
    if (node.is('identifier', 'selector_expression')) return this.shares.get(placeOf(node)) ?? Share.none;
    if (node.is('index_expression')) return this.elementShare(node.child('operand'));
    if (node.is('call_expression')) return this.resultShare(node);
    if (!node.is('binary_expression', 'unary_expression', 'slice_expression') || isReceive(node)) return Share.none;
    const share = this.largest(node.children);
    return share && (node.operator === '/' || node.operator === '>>') ? Share.part : share;
  }

  /** The expression, and every value that may have been copied into it. */
  originsOf(expression: Syntax): Syntax[] {
    return this.trace(expression, (node) => [bare(node)]).map(bare);
  }

  /** Every node that has a part in the value of the expression. */
  ingredientsOf(expression: Syntax): Syntax[] {
    return this.trace(expression, (node) => node.find()).flatMap((node) => node.find());
  }

  private trace(expression: Syntax, partsOf: (node: Syntax) => Syntax[]): Syntax[] {
    const found = new Set([expression]);
    for (const node of found) {
      for (const part of partsOf(node)) {
        for (const value of this.values.get(placeOf(part) ?? '') ?? []) if (!value.is('func_literal')) found.add(value);
      }
    }
    return [...found];
  }

  /** The `make` behind a channel, which identifies it under any name. */
  madeBy(channel: Syntax | undefined): Syntax | undefined {
    const origins = channel ? this.originsOf(channel) : [];
    return origins.find((node) => calledName(node) === 'make' && argumentsOf(node)[0]?.is('channel_type'));
  }
}
