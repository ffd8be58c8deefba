import type { Outline } from '../../../go/outline.ts';
import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';

const WRAPPER_LINES = 5;

/** Functions of one line are often listed without a gap, and a wrapper is set directly above what it wraps. */
function missingGaps({ declarations, lines, code }: Outline): Problem[] {
  return declarations.flatMap(({ line, start, doc, group, names }, at) => {
    const above = declarations[at - 1];
    if (!above || group || above.group || doc.length > 0 || lines.lineAt(above.end) !== line - 1) return [];
    if (above.line === line - 1 || code[above.end - 1] !== '}' || above.kind === 'var') return [];
    if (
      code
        .slice(above.start, above.end)
        .split(/\W+/)
        .includes(names[0] ?? '') &&
      line - above.line <= WRAPPER_LINES
    )
      return [];
    return {
      line,
      column: 1,
      causes: [line - 1],
      message: `No blank line separates ${names[0]} from the declaration above it.`,
      hint: 'Put one between them.',
      edits: [{ start, end: start, text: '\n' }],
    };
  });
}

/** A blank line just inside a function's braces. Below a signature of several lines, one helps the eye. */
function strayGaps({ declarations, lines, text }: Outline): Problem[] {
  return declarations.flatMap(({ hasBody, line, end }) => {
    const last = lines.lineAt(end - 1);
    if (!hasBody || last - line < 3) return [];
    const inner = [...(lines.textOf(line).endsWith('{') ? [line + 1] : []), last - 1];
    const isCommentNext = (blank: number): boolean =>
      /^\s*\/\//.test(text.slice(lines.startOf(blank + 1), lines.startOf(blank + 2)));
    return inner
      .filter(
        (each) => lines.textOf(each) === '' && !isCommentNext(each) && (each < last - 1 || lines.textOf(last) === '}'),
      )
      .map(
        (blank): Problem => ({
          line: blank,
          column: 1,
          message: `A function does not ${blank === line + 1 ? 'begin' : 'end'} with a blank line.`,
          hint: 'Delete it.',
          edits: [{ start: lines.startOf(blank), end: lines.startOf(blank + 1), text: '' }],
          atMost: 'note',
        }),
      );
  });
}

/** A blank line between a call and the test of its error. */
function partedChecks({ code, lines }: Outline): Problem[] {
  return [...code.matchAll(/\berr :?= .*\)\r?\n(?=\r?\n\t+if err != nil \{)/g)].map(({ 0: call, index }) => {
    const line = lines.lineAt(index + call.length);
    return {
      line,
      column: 1,
      message: 'An error is tested directly below the call that returns it.',
      hint: 'Delete the blank line.',
      edits: [{ start: lines.startOf(line), end: lines.startOf(line + 1), text: '' }],
      atMost: 'note',
    };
  });
}

export const blankLine: Rule<'goFile'> = {
  id: 'go/blank-line',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'a blank line stands between functions, not just inside one or above an error check',
  reason: 'gofmt accepts these blank lines as they are written, but reviewers ask for the usual layout.',
  bad: 'package p\n\nfunc open() {\n\tprintln(1)\n}\nfunc shut() {\n\tprintln(0)\n}\n',
  good: 'package p\n\nfunc open() {\n\tprintln(1)\n}\n\nfunc shut() {\n\tprintln(0)\n}\n',
  guideline: 'https://go.dev/doc/effective_go#formatting',
  appliesTo: ({ file }) => file.sound,
  check: ({ file }) => [...missingGaps(file), ...strayGaps(file), ...partedChecks(file)],
};
