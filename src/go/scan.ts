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

export interface StatementSpan extends Span {
  /** Where its last outermost bracket opens, or -1. */
  lastOpen: number;
}

interface Statements {
  statements: StatementSpan[];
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

/** Follows masked code from an opening bracket to just past its match. `end` is undefined when there is none. */
export function matchBracket(code: string, open: number, to = code.length): { end?: number; depth: number } {
  const bracket = /[()[\]{}]/g;
  bracket.lastIndex = open;
  let [level, depth] = [0, 0];
  while (bracket.test(code) && bracket.lastIndex <= to) {
    level += '([{'.includes(code.charAt(bracket.lastIndex - 1)) ? 1 : -1;
    if (level === 0) return { end: bracket.lastIndex, depth };
    depth = Math.max(depth, level);
  }
  return { depth };
}

/** Splits masked code between `from` and `to` into its outermost statements. */
export function splitStatements(code: string, from: number, to: number): Statements {
  const split: Statements = { statements: [], depth: 0, balanced: true };
  const mark = /[()[\]{};\n]/g;
  let [start, lastOpen] = [skipSpace(code, from), -1];
  const close = (at: number): void => {
    if (at > start) split.statements.push({ start, end: trimmedEnd(code, at), lastOpen });
    [start, lastOpen] = [skipSpace(code, at + 1), -1];
  };
  mark.lastIndex = start;
  while (mark.test(code) && mark.lastIndex <= to) {
    const at = mark.lastIndex - 1;
    const char = code.charAt(at);
    if ('([{'.includes(char)) {
      const { end, depth } = matchBracket(code, at, to);
      lastOpen = at;
      split.depth = Math.max(split.depth, depth);
      split.balanced &&= end !== undefined;
      mark.lastIndex = end ?? to;
      continue;
    }
    if (')]}'.includes(char)) split.balanced = false;
    else if (char === ';' || endsStatement(code, trimmedEnd(code, at))) close(at);
    mark.lastIndex = skipSpace(code, at + 1);
  }
  close(to);
  return split;
}

/** Whether one expression in masked code strings together more than `most` operators, each a level of its tree. */
export function hasChainOver(code: string, most: number): boolean {
  if (code.length <= most) return false;
  const expressions = code.split(/[,;{}]|[\w")\]][ \t\r]*\n/);
  return expressions.some((text) => text.length > most && text.replace(/[^-+*/%&|^<>!.[(]+/g, '').length > most);
}
