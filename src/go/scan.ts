// The lexical level of Go: enough to tell code from comments and strings, and one statement from the next.

export interface Span {
  start: number;
  end: number;
}

export interface Scan {
  /** The text with comments blanked and the insides of literals filled with `~`. Offsets are the same. */
  code: string;
  comments: Span[];
}

function endOfQuoted(text: string, start: number): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    const char = text[at];
    if (char === quote) return at + 1;
    if (char === '\n') return at;
    if (char === '\\') at++;
  }
  return text.length;
}

function endOfToken(text: string, start: number, opener: string): number {
  if (opener === '"' || opener === "'") return endOfQuoted(text, start);
  const closer = opener === '//' ? '\n' : opener === '/*' ? '*/' : '`';
  const at = text.indexOf(closer, start + opener.length);
  if (at < 0) return text.length;
  if (opener !== '//') return at + closer.length;
  return text[at - 1] === '\r' ? at - 1 : at;
}

export function scan(text: string): Scan {
  const opener = /\/[/*]|["'`]/g;
  const comments: Span[] = [];
  let done = text.startsWith('\ufeff') ? 1 : 0;
  const parts = [' '.repeat(done)];
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const start = match.index;
    const end = endOfToken(text, start, match[0]);
    parts.push(text.slice(done, start));
    if (match[0].length === 2) comments.push({ start, end });
    if (match[0] === '//') parts.push(' '.repeat(end - start));
    else if (match[0] === '/*') parts.push(text.slice(start, end).replace(/[^\n]/g, ' '));
    else parts.push(end - start < 2 ? '"' : `"${'~'.repeat(end - start - 2)}"`);
    done = opener.lastIndex = end;
  }
  parts.push(text.slice(done));
  return { code: parts.join(''), comments };
}

export interface Statement extends Span {
  /** Where its last outermost bracket opens, or -1. */
  lastOpen: number;
}

export interface Split {
  statements: Statement[];
  /** The deepest nesting of brackets. */
  depth: number;
  balanced: boolean;
}

/** The offset just past the last character before `end` that is not white space. */
export function trimmedEnd(code: string, end: number): number {
  let at = end;
  while (at > 0 && code.charCodeAt(at - 1) <= 32) at--;
  return at;
}

/** The first offset from `start` that is not white space. */
export function skipSpace(code: string, start: number): number {
  let at = start;
  while (at < code.length && code.charCodeAt(at) <= 32) at++;
  return at;
}

/** Go's rule for inserting a semicolon at the end of a line. */
function endsStatement(code: string, end: number): boolean {
  const tail = code.slice(Math.max(0, end - 8), end);
  return /(?:[\w")\]}\x80-\uffff]|\d\.)$/.test(tail) && !/\b(?:package|import|func|var|const|type)$/.test(tail);
}

/** Splits masked code between `from` and `to` into its outermost statements. */
export function splitStatements(code: string, from: number, to: number): Split {
  const split: Split = { statements: [], depth: 0, balanced: true };
  const [outside, inside] = [/[()[\]{};\n]/g, /[()[\]{}]/g];
  let [start, depth, lastOpen] = [skipSpace(code, from), 0, -1];
  const close = (at: number): void => {
    if (at > start) split.statements.push({ start, end: trimmedEnd(code, at), lastOpen });
    [start, lastOpen] = [skipSpace(code, at + 1), -1];
  };
  for (let next = start; next < to; ) {
    const mark = depth > 0 ? inside : outside;
    mark.lastIndex = next;
    if (!mark.test(code) || mark.lastIndex > to) break;
    next = mark.lastIndex;
    const char = code[next - 1];
    if (char === '(' || char === '[' || char === '{') {
      if (depth++ === 0) lastOpen = next - 1;
      if (depth > split.depth) split.depth = depth;
    } else if (char === ';' || char === '\n') {
      if (char === ';' || endsStatement(code, trimmedEnd(code, next))) close(next - 1);
      next = skipSpace(code, next);
    } else if (depth > 0) depth--;
    else split.balanced = false;
  }
  close(to);
  if (depth > 0) split.balanced = false;
  return split;
}

/** Whether one expression in masked code strings together more than `most` operators, each a level of its tree. */
export function hasChainOver(code: string, most: number): boolean {
  if (code.length <= most) return false;
  const expressions = code.split(/[,;{}]|[\w")\]][ \t\r]*\n/);
  return expressions.some((text) => text.length > most && text.replace(/[^-+*/%&|^<>!.[(]+/g, '').length > most);
}
