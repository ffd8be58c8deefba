import type { Declaration, Outline } from './outline.ts';
import { matchBracket, type Span, skipSpace, splitStatements } from './scan.ts';

export interface GoFunction {
  declaration: Declaration;
  name: string;
  /** Split at the commas, so `a, b int` gives "a" and "b int". */
  parameters: string[];
  /** As written, with any parentheses. */
  results: string;
  /** Between the braces. */
  body: Span;
}

/** The items of the list whose bracket opens at `open`, in masked code, and the offset just past its end. */
export function listAt(code: string, open: number): { items: Span[]; end: number } {
  const end = matchBracket(code, open).end ?? code.length;
  const items: Span[] = [];
  let start = skipSpace(code, open + 1);
  for (let at = start; at < end; at++) {
    if ('([{'.includes(code.charAt(at))) at = (matchBracket(code, at, end).end ?? end) - 1;
    else if (code[at] === ',' || at === end - 1) {
      if (at > start) items.push({ start, end: at });
      start = skipSpace(code, at + 1);
    }
  }
  return { items, end };
}

function readFunction(code: string, declaration: Declaration): GoFunction {
  const {
    start,
    end,
    receiver,
    names: [name = ''],
  } = declaration;
  const afterReceiver = receiver ? listAt(code, code.indexOf('(', start)).end : start + 'func'.length;
  const afterName = skipSpace(code, skipSpace(code, afterReceiver) + name.length);
  const parameters = listAt(code, code[afterName] === '[' ? listAt(code, afterName).end : afterName);
  const brace = splitStatements(code, start, end).statements[0]?.lastOpen ?? end;
  return {
    declaration,
    name,
    parameters: parameters.items.map((item) => code.slice(item.start, item.end).trim()),
    results: code.slice(parameters.end, brace).trim(),
    body: { start: brace + 1, end: end - 1 },
  };
}

/** Those of the declarations that are functions or methods with a body. */
export function functionsAmong({ code, sound }: Outline, declarations: Declaration[]): GoFunction[] {
  return sound ? declarations.filter(({ hasBody }) => hasBody).map((each) => readFunction(code, each)) : [];
}
