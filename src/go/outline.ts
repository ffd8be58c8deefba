// A file's comments, imports and top-level declarations. Many times faster than a full parse, and
// indifferent to syntax that is newer than gcr.
import { type GoComment, groupComments } from './comments.ts';
import { Lines } from './lines.ts';
import { type Span, type StatementSpan, scan, skipSpace, splitStatements, trimmedEnd } from './scan.ts';

const KINDS = ['package', 'import', 'func', 'var', 'const', 'type'] as const;
export type DeclarationKind = (typeof KINDS)[number];

/** A parenthesised group. Each of its members is a declaration of its own. */
export interface DeclarationGroup {
  start: number;
  doc: GoComment[];
  size: number;
}

export interface Declaration extends Span {
  kind: DeclarationKind;
  /** For an import, the one name is its path. */
  names: string[];
  line: number;
  /** The comments directly above. */
  doc: GoComment[];
  group: DeclarationGroup | undefined;
  /** The name of a method's type. */
  receiver: string | undefined;
  /** Only for a function. */
  hasBody: boolean | undefined;
}

export interface Outline {
  text: string;
  /** The text with comments blanked and literals filled in. */
  code: string;
  lines: Lines;
  comments: GoComment[];
  clause: Declaration | undefined;
  imports: Declaration[];
  /** Functions, variables, constants and types. */
  declarations: Declaration[];
  /** The declaration that begins at each offset. */
  startingAt: Map<number, Declaration>;
  depth: number;
  /** False when brackets do not match or there is no package clause; the rest is then guesswork. */
  sound: boolean;
}

function wordAt(code: string, start: number): string {
  const word = /[\w\x80-\uffff]*/y;
  word.lastIndex = start;
  return word.exec(code)?.[0] ?? '';
}

function namesAt(code: string, start: number): string[] {
  const names: string[] = [];
  for (let at = start; ; at = skipSpace(code, at + 1)) {
    const name = wordAt(code, at);
    if (name) names.push(name);
    at = skipSpace(code, at + name.length);
    if (!name || code[at] !== ',') return names;
  }
}

function hasBody(code: string, { end, lastOpen }: StatementSpan): boolean {
  const beforeBrace = trimmedEnd(code, lastOpen);
  const endsInType = /\b(?:struct|interface)$/.test(code.slice(Math.max(0, beforeBrace - 10), beforeBrace));
  return code[end - 1] === '}' && !endsInType;
}

/** `rest` is what follows the keyword. */
function readSignature(rest: string): { name: string; receiver?: string } {
  if (rest[0] !== '(') return { name: wordAt(rest, 0) };
  const receiverEnd = rest.indexOf(')');
  const [plain = ''] = rest.slice(0, receiverEnd).split('[', 1);
  return { name: wordAt(rest, skipSpace(rest, receiverEnd + 1)), receiver: plain.match(/[\w\x80-\uffff]+/g)?.at(-1) };
}

export function outlineOf(text: string): Outline {
  const scanned = scan(text);
  const { code } = scanned;
  const lines = new Lines(text);
  const comments = groupComments(text, scanned, lines);
  const lastBefore = new Map(comments.map((comment) => [comment.nextCode, comment]));
  const declare = (
    kind: DeclarationKind,
    { start, end }: Span,
    names: string[],
    group?: DeclarationGroup,
  ): Declaration => {
    const line = lines.lineAt(start);
    const above = lastBefore.get(start);
    const doc = above && !above.trailing && above.endLine === line - 1 ? above.group : [];
    return { kind, names, start, end, line, doc, group, receiver: undefined, hasBody: undefined };
  };
  const namesOf = (kind: DeclarationKind, start: number, end: number): string[] => {
    if (kind !== 'import') return namesAt(code, start);
    return [text.slice(start + code.slice(start, end).indexOf('"') + 1, end - 1)];
  };

  const { statements, depth, balanced } = splitStatements(code, 0, code.length);
  const all = statements.flatMap((statement): Declaration[] => {
    const keyword = wordAt(code, statement.start);
    const kind = KINDS.find((known) => known === keyword);
    if (!kind) return [];
    const after = skipSpace(code, statement.start + kind.length);
    if (kind === 'func') {
      const { name, receiver } = readSignature(code.slice(after, statement.end));
      return [Object.assign(declare(kind, statement, [name]), { receiver, hasBody: hasBody(code, statement) })];
    }
    if (code[after] !== '(') return [declare(kind, statement, namesOf(kind, after, statement.end))];
    const members = splitStatements(code, after + 1, statement.end - 1).statements;
    const group = { start: statement.start, doc: declare(kind, statement, []).doc, size: members.length };
    return members.map((member) => declare(kind, member, namesOf(kind, member.start, member.end), group));
  });
  const clause = all[0]?.kind === 'package' ? all[0] : undefined;
  return {
    text,
    code,
    lines,
    comments,
    clause,
    depth,
    imports: all.filter(({ kind }) => kind === 'import'),
    declarations: all.filter(({ kind }) => kind !== 'import' && kind !== 'package'),
    startingAt: new Map(all.map((declaration) => [declaration.start, declaration])),
    sound: balanced && clause !== undefined,
  };
}

export function isExported(name: string): boolean {
  const first = name.charAt(0);
  return first !== first.toLowerCase();
}

/** "Name", or "Type.Name" for a method. */
export function qualifiedName({ receiver, names }: Declaration, name = names[0] ?? ''): string {
  return receiver ? `${receiver}.${name}` : name;
}
