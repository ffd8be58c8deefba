import type { Node } from '../../../go/syntax.ts';
import { FUNCTION_LIMITS } from '../limits.ts';

export interface Variable {
  name: string;
  /** The identifier that declares it. Undefined for a name from outside the function. */
  declaration: Syntax | undefined;
  /** Every other mention, assignments included. */
  uses: Syntax[];
}

/** Wrappers that say nothing: their children take their place and their field name. */
const TRANSPARENT = new Set(['statement_list', 'expression_list', 'literal_element', 'var_spec_list']);

/** A node of the parser's tree as a plain object, which has an identity and is cheap to visit often. */
export class Syntax {
  /** Without punctuation and comments. A block's children are its statements. */
  readonly children: Syntax[] = [];
  operator: string | undefined;
  /** What an identifier stands for. */
  variable: Variable | undefined;
  private below: Syntax[] | undefined;

  constructor(
    readonly source: string,
    readonly type: string,
    readonly field: string | null,
    readonly start: number,
    readonly end: number,
    readonly parent: Syntax | undefined,
  ) {}

  get text(): string {
    return this.source.slice(this.start, this.end);
  }

  is(...types: string[]): boolean {
    return types.includes(this.type);
  }

  child(field: string): Syntax | undefined {
    return this.children.find((child) => child.field === field);
  }

  all(field: string): Syntax[] {
    return this.children.filter((child) => child.field === field);
  }

  /** This node and those below it, in source order; only those of `types` if any are given. */
  find(...types: string[]): Syntax[] {
    this.below ??= this.collect([]);
    return types.length === 0 ? this.below : this.below.filter((node) => types.includes(node.type));
  }

  private collect(nodes: Syntax[]): Syntax[] {
    nodes.push(this);
    for (const child of this.children) child.collect(nodes);
    return nodes;
  }

  /** Innermost first, up to but without `limit`. */
  ancestors(limit?: Syntax): Syntax[] {
    const nodes: Syntax[] = [];
    for (let node = this.parent; node && node !== limit; node = node.parent) nodes.push(node);
    return nodes;
  }

  enclosing(...types: string[]): Syntax | undefined {
    return this.ancestors().find((node) => types.includes(node.type));
  }

  contains(other: Syntax): boolean {
    return this.start <= other.start && other.end <= this.end;
  }

  precedes(other: Syntax): boolean {
    return this.end <= other.start;
  }
}

/** Undefined when the tree is nested too deep. */
export function copyTree(node: Node, source: string): Syntax | undefined {
  const root = new Syntax(source, node.type, null, node.startIndex, node.endIndex, undefined);
  const cursor = node.walk();
  const copyCurrent = (parent: Syntax, field: string | null, depth: number): boolean => {
    const type = cursor.nodeType;
    if (!cursor.nodeIsNamed) {
      if (field === 'operator' || type === ':=') parent.operator = type;
      return true;
    }
    if (TRANSPARENT.has(type)) return copyChildren(parent, field, depth + 1);
    if (type === 'comment' || type === 'empty_statement') return true;
    const child = new Syntax(source, type, field, cursor.startIndex, cursor.endIndex, parent);
    parent.children.push(child);
    return copyChildren(child, null, depth + 1);
  };
  const copyChildren = (parent: Syntax, inherited: string | null, depth: number): boolean => {
    if (depth > FUNCTION_LIMITS.depth) return false;
    if (!cursor.gotoFirstChild()) return true;
    do {
      if (!copyCurrent(parent, cursor.currentFieldName ?? inherited, depth)) return false;
    } while (cursor.gotoNextSibling());
    return cursor.gotoParent();
  };
  try {
    return copyChildren(root, null, 0) ? root : undefined;
  } finally {
    cursor.delete();
  }
}
