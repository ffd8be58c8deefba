import { importsOfC, preambleOf } from '../../../go/cgo.ts';
import type { GoComment } from '../../../go/comments.ts';
import { lineRange } from '../../../go/lines.ts';
import type { Outline } from '../../../go/outline.ts';
import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { directivesOf, isInProse, replacingComment, startOf } from '../directives.ts';

/** The name that a comment was meant to export to C; empty when it gives none. */
export function exportMeantBy(file: Outline, comment: GoComment): string | undefined {
  const [, lead, name = ''] = /^\/\/([ \t]*|go:)export(?:[ \t]+(\w+))?$/i.exec(comment.text.trimEnd()) ?? [];
  if (lead === undefined) return undefined;
  const cgo = importsOfC(file).length > 0;
  const next = file.startingAt.get(comment.nextCode);
  const namesNext = next?.kind === 'func' && next.names[0] === name;
  if (lead === '') return namesNext || cgo ? name : undefined;
  return cgo && namesNext && !isInProse(comment) ? name : undefined;
}

/** TinyGo honours //export with no cgo, as for WebAssembly. */
function isForTinyGo(file: Outline): boolean {
  return directivesOf(file).some(({ verb, args }) => verb === 'build' && /tinygo|wasm|wasi/.test(args));
}

function problemWith(file: Outline, comment: GoComment, name: string): Problem | undefined {
  const next = file.startingAt.get(comment.nextCode);
  const nextLine = file.lines.lineAt(comment.nextCode);
  const lost = (why: string, hint: string, more?: Partial<Problem>): Problem => ({
    ...startOf(comment),
    message: `Nothing is exported to C here, because ${why}.`,
    hint,
    ...more,
  });
  if (importsOfC(file).length === 0) {
    if (isForTinyGo(file) || !next?.hasBody) return undefined;
    return lost('this file does not import "C"', 'Add import "C" to this file.', { atMost: 'warning' });
  }
  const move = `Put it directly above the function${name ? ` ${name}` : ''}.`;
  if (comment.trailing) return lost('//export follows code on its line', move);
  if (next?.kind !== 'func') return lost('no function follows //export', move, { causes: [nextLine] });
  const wanted = `//export ${next.names[0]}`;
  if (name !== next.names[0]) {
    return lost(`//export does not name the function below it`, `Write it as: ${wanted}`, { causes: [nextLine] });
  }
  if (next.doc !== comment.group) {
    const causes = lineRange(comment.line + 1, Math.min(nextLine, comment.line + 100));
    return lost('a blank line parts //export from its function', 'Delete the blank line.', { causes });
  }
  if (comment.text.startsWith('//export ')) return undefined;
  return lost('cgo takes this for an ordinary comment', `Write it as: ${wanted}`, {
    edits: replacingComment(comment, wanted),
  });
}

export const cgoExport: Rule<'goFile'> = {
  id: 'go/cgo-export',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: '//export is in the doc comment of the function it names',
  reason: 'Spaced, or parted from its function by a blank line, //export exports nothing, and cgo does not say so.',
  bad: 'package main\n\nimport "C"\n\n//export add\n\nfunc add(a, b C.int) C.int { return a + b }\n',
  good: 'package main\n\nimport "C"\n\n//export add\nfunc add(a, b C.int) C.int { return a + b }\n',
  guideline: 'https://pkg.go.dev/cmd/cgo#hdr-C_references_to_Go',
  check({ file }) {
    if (!/export/i.test(file.text)) return [];
    const preamble = new Set(preambleOf(file));
    return file.comments.flatMap((comment) => {
      const name = preamble.has(comment) ? undefined : exportMeantBy(file, comment);
      return (name !== undefined && problemWith(file, comment, name)) || [];
    });
  },
};
