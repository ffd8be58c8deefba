import type { Lines, Position } from './lines.ts';
import { type Scan, type Span, skipSpace } from './scan.ts';

export interface GoComment extends Span, Position {
  /** With its markers. */
  text: string;
  endLine: number;
  /** Code stands before it on its line. */
  trailing: boolean;
  /** Where the next code begins. */
  nextCode: number;
  /** The comments that touch one another, this one among them. */
  group: GoComment[];
  /** Its place in `group`. */
  index: number;
}

/** A comment to the right of code is not continued by one on the next line. */
function touches({ endLine, trailing }: GoComment, line: number): boolean {
  return line <= endLine + (trailing ? 0 : 1);
}

export function groupComments(text: string, { code, comments: spans }: Scan, lines: Lines): GoComment[] {
  let previous: GoComment | undefined;
  return spans.map(({ start, end }) => {
    const { line, column } = lines.positionAt(start);
    const follows = previous && previous.nextCode > start ? previous : undefined;
    const hasCodeBefore = (): boolean => column > 1 && code.slice(start - column + 1, start).trim() !== '';
    const trailing = previous?.endLine === line ? !follows || previous.trailing : hasCodeBefore();
    const group = follows && touches(follows, line) ? follows.group : [];
    previous = {
      start,
      end,
      line,
      column,
      text: text.slice(start, end),
      endLine: text[start + 1] === '/' ? line : lines.lineAt(end - 1),
      trailing,
      nextCode: follows ? follows.nextCode : skipSpace(code, end),
      group,
      index: group.length,
    };
    group.push(previous);
    return previous;
  });
}

export function isLineComment({ text }: GoComment): boolean {
  return text[1] === '/';
}

/** What stands between the markers. */
export function bodyOf(comment: GoComment): string {
  return comment.text.slice(2, isLineComment(comment) ? undefined : -2);
}

export interface CommentLine {
  line: number;
  /** Where `text` begins in the file. */
  start: number;
  text: string;
  comment: GoComment;
}

/** Each line of some comments, without the markers. */
export function linesOf(comments: GoComment[]): CommentLine[] {
  return comments.flatMap((comment) => {
    let next = comment.start + 2;
    return bodyOf(comment)
      .split('\n')
      .map((text, at) => {
        const start = next;
        next += text.length + 1;
        return { line: comment.line + at, start, text: text.trimEnd(), comment };
      });
  });
}
