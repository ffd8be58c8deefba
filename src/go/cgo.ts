import { type GoComment, linesOf } from './comments.ts';
import type { Declaration, Outline } from './outline.ts';

export function importsOfC({ imports }: Outline): Declaration[] {
  return imports.filter(({ names }) => names[0] === 'C');
}

/** The comments that cgo compiles as C. */
export function preambleOf(file: Outline): GoComment[] {
  return importsOfC(file).flatMap(({ doc, group }) => (doc.length === 0 && group?.size === 1 ? group.doc : doc));
}

export interface Definition {
  name: string;
  line: number;
}

/** The preamble's lines, less comments, literals, preprocessor lines and whatever is compiled only conditionally. */
function plainC(preamble: GoComment[]): { line: number; text: string }[] {
  const lines = linesOf(preamble);
  const masked = lines
    .map(({ text }) => text)
    .join('\n')
    .replace(/\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|"(?:\\.|[^"\\\n]){0,4000}"?|'\\?.'/g, (token) => token.replace(/.+/g, ' '))
    .split('\n');
  let [conditions, continued] = [0, false];
  return lines.filter((source, at) => {
    source.text = (masked[at] ?? '').trim();
    const directive = continued || source.text.startsWith('#');
    continued = directive && source.text.endsWith('\\');
    if (/^#\s*if/.test(source.text)) conditions++;
    if (/^#\s*endif/.test(source.text)) conditions--;
    return !directive && conditions === 0;
  });
}

/** The name that a C declaration gives external linkage and storage to. `head` is what precedes its `{` or `;`. */
function definedBy(head: string, opensBlock: boolean): string | undefined {
  if (head.length > 1000 || /\b(?:static|extern|typedef|inline|__inline|__inline__|weak|__weak__)\b/.test(head))
    return undefined;
  const [declarator = '', value] = head.split('=');
  const call = declarator.indexOf('(');
  if (call >= 0 && !(opensBlock && value === undefined)) return undefined;
  if (call < 0 && opensBlock && value === undefined) return undefined;
  const words = (declarator.split(/[([,]/, 1)[0] ?? '').match(/\w+/g) ?? [];
  const least = /^(?:struct|union|enum)$/.test(words[0] ?? '') ? 3 : 2;
  // A name in capitals is a macro, which may well say "static".
  const hidden = words.slice(0, -1).some((word) => /^[A-Z_]{4,}$/.test(word));
  return words.length >= least && !hidden ? words.at(-1) : undefined;
}

interface CDeclaration {
  /** What precedes its `{` or `;`. */
  head: string;
  line: number;
  opensBlock: boolean;
}

function outermostDeclarations(preamble: GoComment[]): CDeclaration[] {
  const pieces = plainC(preamble).flatMap(({ line, text }) =>
    text.split(/([{};])/).map((piece) => ({ line, piece: piece.trim() })),
  );
  let depth = 0;
  const outermost = pieces.filter(({ piece }) => {
    if (piece === '{') return depth++ === 0;
    if (piece === '}') depth--;
    return depth === 0 && piece !== '' && piece !== '}';
  });
  const declarations: CDeclaration[] = [];
  let [head, headLine] = ['', 0];
  for (const { line, piece } of outermost) {
    if (!head) headLine = line;
    const ends = piece === '{' || piece === ';';
    if (ends) declarations.push({ head, line: headLine, opensBlock: piece === '{' });
    head = ends ? '' : `${head} ${piece}`;
  }
  return declarations;
}

/** The functions and variables that the preamble defines and that are not static. */
export function definitionsIn(preamble: GoComment[]): Definition[] {
  // An earlier declaration can make a name weak or static for its definition too.
  const harmless = new Set<string>();
  let afterType = false;
  return outermostDeclarations(preamble).flatMap(({ head, line, opensBlock }) => {
    const name = afterType ? undefined : definedBy(head, opensBlock);
    if (/\b(?:static|weak|__weak__)\b/.test(head)) for (const word of head.match(/\w+/g) ?? []) harmless.add(word);
    afterType = opensBlock && !head.endsWith(')');
    return name && !harmless.has(name) ? { name, line } : [];
  });
}
