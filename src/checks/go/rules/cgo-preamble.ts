import { importsOfC, preambleOf } from '../../../go/cgo.ts';
import { type GoComment, linesOf } from '../../../go/comments.ts';
import { lineRange } from '../../../go/lines.ts';
import type { Outline } from '../../../go/outline.ts';
import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';

const PREPROCESSOR =
  /^#\s*(?:cgo\s(?:[^:]*(?:FLAGS|pkg-config):|no\w+ \w+$)|(?:include|import)\s*[<"]|(?:define|undef|if|ifdef|ifndef|pragma)\s)/;
const C_DECLARATION =
  /^(?:static|extern|typedef|struct|enum|union|const|unsigned|void|char|int|long|float|double|\w+_t)\b/;

function readsAsC(group: GoComment[]): boolean {
  const lines = linesOf(group).map(({ text }) => text.trim());
  // A remark in C's own syntax may come first; one in plain words means that the C is only quoted.
  const first = lines.find((line) => line && !/^(?:\/[/*]|\*)/.test(line)) ?? '';
  if (PREPROCESSOR.test(first) || (C_DECLARATION.test(first) && /[;{})]$/.test(first))) return true;
  return lines.some((line) => /^#cgo [^:]*[A-Z]FLAGS:|^#include ?[<"]\S+[>"]$/.test(line)) && !/:$/.test(first);
}

/** Comments among the imports that are written in C and that cgo does not read. */
export function strayPreambles(file: Outline): GoComment[][] {
  const last = importsOfC(file).at(-1);
  if (!last) return [];
  const preamble = new Set(preambleOf(file));
  return file.comments
    .filter(({ index, start }) => index === 0 && start > (file.clause?.start ?? 0) && start < last.start)
    .filter((comment) => !preamble.has(comment) && !comment.trailing && readsAsC(comment.group))
    .map(({ group }) => group);
}

function problemWith(file: Outline, first: GoComment, last: GoComment): Problem {
  const { lines, text, startingAt } = file;
  const nextLine = lines.lineAt(last.nextCode);
  const place = {
    line: first.line,
    column: first.column,
    causes: lineRange(first.line, Math.min(nextLine, last.endLine + 100)),
  };
  if (startingAt.get(last.nextCode)?.names[0] !== 'C') {
    return {
      ...place,
      causes: [
        ...place.causes,
        ...file.imports.filter(({ group }) => group?.start === last.nextCode).map(({ line }) => line),
      ],
      message: 'cgo drops this C code, because the comment does not touch the import of "C" itself.',
      hint: 'Give import "C" a line of its own, directly below the comment.',
    };
  }
  const gap = { start: lines.startOf(last.endLine + 1), end: lines.startOf(nextLine), text: '' };
  const onlyBlank = gap.start < gap.end && text.slice(gap.start, gap.end).trim() === '';
  return {
    ...place,
    message: 'cgo drops this C code, because only the comment that touches import "C" is the preamble.',
    hint: 'Leave no blank line between this comment and import "C".',
    edits: onlyBlank && linesOf(first.group).every(({ text }) => /^\s*(?:#|$)|[;{}]$/.test(text)) ? [gap] : undefined,
  };
}

export const cgoPreamble: Rule<'goFile'> = {
  id: 'go/cgo-preamble',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: 'the cgo preamble touches import "C"',
  reason: 'After a blank line the comment is no preamble. If it held only #cgo flags, they are lost with no message.',
  bad: 'package p\n\n// #cgo LDFLAGS: -lm\n\nimport "C"\n',
  good: 'package p\n\n// #cgo LDFLAGS: -lm\nimport "C"\n',
  guideline: 'https://pkg.go.dev/cmd/cgo#hdr-Using_cgo_with_the_go_command',
  check: ({ file }) =>
    strayPreambles(file).flatMap((group) => {
      const [first, last] = [group[0], group.at(-1)];
      return first && last ? problemWith(file, first, last) : [];
    }),
};
