import type { Syntax } from '../analysis/syntax-tree.ts';

/** Stands for a line break inside a raw string, which indentation must leave alone. Go source holds no NUL. */
const RAW_BREAK = '\0';

function indentLines(text: string, by = '\t'): string {
  return text.replace(/^(?=.)/gm, by);
}

export function braced(lines: string[]): string {
  return `{\n${indentLines(lines.filter(Boolean).join('\n').trim())}\n}`;
}

function indentOf({ source, start }: Syntax): string {
  let end = source.lastIndexOf('\n', start) + 1;
  const lineStart = end;
  while (source[end] === '\t' || source[end] === ' ') end++;
  return source.slice(lineStart, end);
}

/** Edits to a syntax tree, and the code that results. All text is relative to the indentation of its first line. */
export class TreeEdits {
  /** The nearest mark above a node says whether it is kept. */
  private readonly marks = new Map<Syntax, boolean>();
  private readonly replacements = new Map<Syntax, () => string>();

  private readonly pins: Syntax[] = [];

  drop(node: Syntax): void {
    this.marks.set(node, false);
    this.replacements.delete(node);
  }

  /** For a part of something dropped that a replacement prints elsewhere. */
  keep(node: Syntax): void {
    this.marks.set(node, true);
  }

  /** For old code that new code repeats, whatever becomes of the place where it stood. */
  pin(node: Syntax): void {
    this.pins.push(node);
  }

  /** The text is made at printing time, when all the edits are known. */
  replace(node: Syntax, text: () => string): void {
    this.replacements.set(node, text);
  }

  isKept(node: Syntax): boolean {
    const marked = [node, ...node.ancestors()].find((candidate) => this.marks.has(candidate));
    return this.pins.some((pin) => pin.contains(node)) || !marked || this.marks.get(marked) === true;
  }

  isDropped(node: Syntax): boolean {
    return this.marks.get(node) === false;
  }

  /** True for a node that leaves nothing in its place. */
  isGone(node: Syntax): boolean {
    return this.isDropped(node) && !this.replacements.has(node);
  }

  private isEdited(node: Syntax): boolean {
    return [...this.marks.keys(), ...this.replacements.keys()].some(
      (edited) => edited !== node && node.contains(edited),
    );
  }

  /** The text to put in the file in place of `node`. */
  printInPlace(node: Syntax): string {
    return this.print(node)
      .replace(/\n(?=.)/g, `\n${indentOf(node)}`)
      .replaceAll(RAW_BREAK, '\n');
  }

  protectRawStrings(scope: Syntax): void {
    for (const raw of scope.find('raw_string_literal')) this.replace(raw, () => raw.text.replaceAll('\n', RAW_BREAK));
  }

  print(node: Syntax): string {
    const replacement = this.replacements.get(node);
    if (replacement) return replacement();
    if (this.isGone(node)) return '';
    const base = indentOf(node);
    const source = (from: number, to: number): string =>
      node.source.slice(from, to).replaceAll('\r', '').replaceAll(`\n${base}`, '\n');
    if (!this.isEdited(node)) return source(node.start, node.end);
    if (node.is('block')) return braced([this.printStatements(node)]);
    let [text, at] = ['', node.start];
    for (const child of node.children) {
      const gap = source(at, child.start);
      text += this.isGone(child)
        ? gap.trimEnd()
        : gap + this.print(child).replaceAll('\n', `\n${indentOf(child).slice(base.length)}`);
      at = child.end;
    }
    return text + source(at, node.end);
  }

  /** A block's statements, each with the comments and the blank line above it. */
  printStatements(block: Syntax, isWanted: (statement: Syntax) => boolean = () => true): string {
    const { children, source } = block;
    const gapBefore = (at: number): string[] =>
      source
        .slice(children[at - 1]?.end ?? block.start + 1, children[at]?.start ?? block.end - 1)
        .split('\n')
        .map((line) => line.replace(/^\s*;/, '').trim());
    const lines = children.flatMap((statement, at) => {
      const above = gapBefore(at).slice(1, -1);
      const text = isWanted(statement) ? this.print(statement) : '';
      if (!text) return above.includes('') ? [''] : [];
      return [...above, `${text} ${gapBefore(at + 1)[0] ?? ''}`.trimEnd()];
    });
    return [
      gapBefore(0)[0]?.startsWith('//') ? gapBefore(0)[0] : '',
      ...lines,
      ...gapBefore(children.length).slice(1, -1),
    ]
      .join('\n')
      .replace(/\n{3,}/g, '\n\n')
      .trim();
  }
}
