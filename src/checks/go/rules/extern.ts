import { preambleOf } from '../../../go/cgo.ts';
import type { GoComment } from '../../../go/comments.ts';
import { lineRange } from '../../../go/lines.ts';
import type { Outline } from '../../../go/outline.ts';
import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { isInProse, replacingComment, startOf } from '../directives.ts';

/** The C symbol that a comment was meant to bind a function to. */
export function externMeantBy(file: Outline, comment: GoComment): string | undefined {
  const [, gap, symbol] = /^\/\/([ \t]*)extern[ \t]+([\w.$@]*\w)\s*$/.exec(comment.text) ?? [];
  if (!symbol || comment.trailing) return undefined;
  const plausible = gap ? file.startingAt.get(comment.nextCode)?.hasBody === false && !isInProse(comment) : true;
  return plausible ? symbol : undefined;
}

function problemWith(file: Outline, comment: GoComment, wanted: string): Problem | undefined {
  const next = file.startingAt.get(comment.nextCode);
  const nextLine = file.lines.lineAt(comment.nextCode);
  const ignored = (why: string, hint: string): Problem => ({
    ...startOf(comment),
    causes: lineRange(comment.line + 1, Math.min(nextLine, comment.line + 100)),
    message: `gccgo ignores this //extern, because ${why}.`,
    hint,
  });
  if (next?.kind !== 'func') return ignored('no function follows it', 'Move it to the line above its function.');
  if (next.hasBody) return ignored(`${next.names[0]} has a body`, 'Delete the body, or the directive.');
  if (nextLine > comment.line + 1) {
    return ignored(
      'it is not on the line directly above the function',
      `Make it the last line above ${next.names[0]}.`,
    );
  }
  if (comment.text.startsWith('//extern ')) return undefined;
  return {
    ...ignored('of its spacing', `Write it as: ${wanted}`),
    causes: [],
    edits: replacingComment(comment, wanted),
  };
}

export const extern: Rule<'goFile'> = {
  id: 'go/extern',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: "gccgo's //extern is directly above a bodiless function",
  reason:
    'A blank line, a comment or another directive below //extern cancels it with no message, ' +
    'and the call goes to the Go symbol instead of the C one.',
  bad: 'package p\n\n//extern getpid\n//go:noescape\nfunc getpid() int32\n',
  good: 'package p\n\n//go:noescape\n//extern getpid\nfunc getpid() int32\n',
  guideline: 'https://go.dev/doc/install/gccgo#Function_names',
  check({ file }) {
    if (!file.text.includes('extern')) return [];
    const preamble = new Set(preambleOf(file));
    return file.comments.flatMap((comment) => {
      const symbol = externMeantBy(file, comment);
      return (symbol && !preamble.has(comment) && problemWith(file, comment, `//extern ${symbol}`)) || [];
    });
  },
};
