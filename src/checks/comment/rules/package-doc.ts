import type { Rule } from '../../rule.ts';

export const packageDoc: Rule<'goFile'> = {
  id: 'comment/package-doc',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'a package comment touches the package clause',
  reason: "With a blank line below it, the comment is not the package's documentation, and go doc does not show it.",
  bad: '// Package p adds numbers.\n\npackage p\n',
  good: '// Package p adds numbers.\npackage p\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#package-comments',
  check({ file: { clause, comments, lines } }) {
    const last = clause?.doc.length === 0 ? comments.findLast(({ end }) => end < clause.start) : undefined;
    const first = last?.group[0];
    if (!clause || !last || !first || /^\/[/*]\s*Package (\S+)/.exec(first.text)?.[1] !== clause.names[0]) return [];
    return [
      {
        line: last.endLine + 1,
        column: 1,
        causes: [first.line, clause.line],
        message: 'This blank line cuts the package comment off from the package clause.',
        hint: 'Delete it.',
        edits: [{ start: lines.startOf(last.endLine + 1), end: lines.startOf(clause.line), text: '' }],
      },
    ];
  },
};
