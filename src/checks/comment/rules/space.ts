import { type GoComment, isLineComment } from '../../../go/comments.ts';
import type { Rule } from '../../rule.ts';
import { isForMachines, readsAsCode } from '../prose.ts';

/** A licence, an example's output, or code that was commented out: text that is kept as it is. */
function isVerbatim(group: GoComment[]): boolean {
  const opensVerbatim = /^\/\/\s*(?:(?:unordered )?output:|copyright\b|SPDX-)/i;
  return group.some(
    ({ text }) => opensVerbatim.test(text) || (/^\/\/(?! \S)/.test(text) && readsAsCode(text.slice(2))),
  );
}

export const space: Rule<'goFile'> = {
  id: 'comment/space',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'a space follows the slashes',
  reason: 'In Go, a comment with no space after its slashes is a directive for a tool. Prose has the space.',
  bad: 'package p\n\nvar size = 8 //in bytes\n',
  good: 'package p\n\nvar size = 8 // in bytes\n',
  guideline: 'https://go.dev/doc/comment#syntax',
  check({ file }) {
    const tight = file.comments.filter(
      (comment) =>
        isLineComment(comment) &&
        /^\/\/[A-Za-z\xc0-\u1fff\u3040-\ud7ff]/.test(comment.text) &&
        !isForMachines(file, comment),
    );
    const verbatim = new Set([...new Set(tight.map(({ group }) => group))].filter(isVerbatim));
    return tight
      .filter(({ group }) => !verbatim.has(group))
      .map(({ line, column, start }) => ({
        line,
        column,
        message: 'A comment needs a space after its slashes; without one it looks like a directive.',
        hint: 'Put a space after //.',
        edits: [{ start: start + 2, end: start + 2, text: ' ' }],
      }));
  },
};
