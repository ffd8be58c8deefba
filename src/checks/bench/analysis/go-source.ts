import { Lines, type Position } from '../../../go/lines.ts';
import type { Node } from '../../../go/syntax.ts';
import { lazy } from '../../../model/lazy.ts';
import type { SkippedFunction } from '../limits.ts';
import { copyTree, type Syntax, type Variable } from './syntax-tree.ts';
import { bindVariables, initialValue, valueAssignedTo } from './variables.ts';

export const MENTIONS_B = /[*.]\s?P?B\b/;

/** The declarations of one file. Each is copied out of the parser's tree only when an analysis asks for it. */
export class GoSource {
  readonly skipped: SkippedFunction[] = [];
  private readonly declarations: Node[];
  private readonly copies = new Map<Node, Syntax | undefined>();
  private readonly outerNames = new Map<string, Variable>();
  /** "testing.", another qualifier, or "" under a dot import. */
  private readonly qualifiers: string[];

  private readonly functionsByName = lazy(() => {
    const functions = new Map<string, Node[]>();
    for (const node of this.declarations) {
      const name = `${node.type === 'method_declaration' ? '.' : ''}${node.childForFieldName('name')?.text}`;
      functions.set(name, [...(functions.get(name)?.slice(0, 1) ?? []), node]);
    }
    return functions;
  });

  private readonly lines = lazy(() => new Lines(this.text));

  constructor(
    private readonly text: string,
    root: Node,
  ) {
    const nodes = root.namedChildren.filter((node) => node.type !== 'comment');
    // A function that a syntax error cut short looks whole, but its tail follows as loose statements.
    const isWhole = (node: Node, at: number): boolean =>
      !node.hasError && /^(?!short)\w+_declaration$/.test(nodes[at + 1]?.type ?? 'no_declaration');
    this.declarations = nodes.filter(isWhole).filter(({ type }) => /^(?:function|method|var)_declaration$/.test(type));
    this.qualifiers = nodes
      .filter((node) => node.type === 'import_declaration')
      .flatMap((node) => node.descendantsOfType('import_spec'))
      .filter((spec) => spec.childForFieldName('path')?.text.slice(1, -1) === 'testing')
      .map((spec) => spec.childForFieldName('name')?.text ?? 'testing')
      .map((name) => (name === '.' ? '' : `${name}.`));
  }

  private copy(node: Node): Syntax | undefined {
    if (!this.copies.has(node)) {
      const copy = copyTree(node, this.text);
      if (copy) bindVariables(copy, this.outerNames);
      else this.skip(node.childForFieldName('name')?.text, { start: node.startIndex, end: node.endIndex }, 'depth');
      this.copies.set(node, copy);
    }
    return this.copies.get(node);
  }

  skip(
    name: string | undefined,
    { start, end }: Pick<Syntax, 'start' | 'end'>,
    excess: SkippedFunction['excess'],
  ): void {
    const [line, endLine] = [this.positionOf({ start }).line, this.positionOf({ start: end }).line];
    if (this.skipped.some((known) => known.line === line)) return;
    this.skipped.push({ name: name || 'a function literal', line, endLine, excess });
  }

  declarationsWithBenchmarks(): Syntax[] {
    return this.declarations
      .filter((node) => MENTIONS_B.test(this.text.slice(node.startIndex, node.endIndex)))
      .flatMap((node) => this.copy(node) ?? []);
  }

  /** True for the declaration of a parameter of type `*testing.B`, or of `*testing.PB`. */
  declares(parameter: Syntax | undefined, type: 'B' | 'PB'): boolean {
    if (!parameter?.is('parameter_declaration')) return false;
    const written = parameter.child('type')?.text.replaceAll(' ', '');
    return this.qualifiers.some((qualifier) => written === `*${qualifier}${type}`);
  }

  /** True for `b.N` or `b.Loop`, say, whichever benchmark `b` belongs to. */
  isMember(node: Syntax, member: string): boolean {
    if (!node.is('selector_expression') || node.child('field')?.text !== member) return false;
    return this.declares(node.child('operand')?.variable?.declaration?.parent, 'B');
  }

  /** The function that an expression stands for: a literal, a local name for one, or a declaration in this file. */
  resolveFunction(expression: Syntax | undefined): Syntax | undefined {
    if (!expression || expression.is('func_literal')) return expression;
    const { variable } = expression;
    if (variable?.declaration) {
      const values = [initialValue(variable), ...variable.uses.map(valueAssignedTo)].filter(Boolean);
      return values.length === 1 && values[0]?.is('func_literal') ? values[0] : undefined;
    }
    const name = expression.is('selector_expression') ? `.${expression.child('field')?.text}` : variable?.name;
    const [only, another] = this.functionsByName().get(name ?? '') ?? [];
    return only && !another ? this.copy(only) : undefined;
  }

  positionOf({ start }: Pick<Syntax, 'start'>): Position & { excerpt: string } {
    const { line, column } = this.lines().positionAt(start);
    return { line, column, excerpt: this.lines().textOf(line) };
  }
}
