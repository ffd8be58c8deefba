// The loops of table-driven tests, and the failures that they report.
import type { Outline } from '../../go/outline.ts';
import { matchBracket } from '../../go/scan.ts';
import { listAt } from '../../go/signature.ts';

export interface TableFailure {
  start: number;
  /** Errorf or Fatalf. */
  method: string;
  format: string;
  /** The arguments after the format. */
  values: string[];
  /** The loop's name for the test case. */
  row: string;
}

const TABLE_LOOP = /^\t+for \w+, (\w+) := range (?:\w*(?:[Tt]ests|[Cc]ases)|table) \{/gm;

/** The messages that say what was wanted, in loops over test cases that start no subtest and log nothing. */
export function tableFailures({ code, text }: Outline): TableFailure[] {
  return [...code.matchAll(TABLE_LOOP)].flatMap(({ 0: header, 1: row = '', index }) => {
    const open = index + header.length - 1;
    const body = code.slice(open, matchBracket(code, open).end);
    if (/\.(?:Run|Logf?)\(|\bfunc\(/.test(body)) return [];
    return [...body.matchAll(/\bt\.(Errorf|Fatalf)(?=\(\s*")/g)].flatMap(({ 0: callee, 1: method = '', index: at }) => {
      const { items } = listAt(code, open + at + callee.length);
      const [format = '', ...values] = items.map(({ start, end }) => text.slice(start, end).trim());
      return /\b(?:want|expect)\w*:? %/i.test(format) ? { start: open + at, method, format, values, row } : [];
    });
  });
}
