import type { Outline } from '../../../go/outline.ts';
import type { Problem } from '../../../model/finding.ts';
import type { CodeFacts } from '../../go/facts.ts';
import type { Rule } from '../../rule.ts';
import { isPublic, opensPackage } from '../audience.ts';

function detached({ clause, comments, lines }: Outline): Problem | undefined {
  const last = clause?.doc.length === 0 ? comments.findLast(({ end }) => end < clause.start) : undefined;
  const first = last?.group[0];
  if (!clause || !last || !first || /^\/[/*]\s*Package (\S+)/.exec(first.text)?.[1] !== clause.names[0])
    return undefined;
  return {
    line: last.endLine + 1,
    column: 1,
    causes: [first.line, clause.line],
    message: 'This blank line cuts the package comment off from the package clause.',
    hint: 'Delete it.',
    edits: [{ start: lines.startOf(last.endLine + 1), end: lines.startOf(clause.line), text: '' }],
  };
}

function missing(facts: CodeFacts): Problem | undefined {
  const { clause, lines, declarations } = facts.file;
  const hasApi = declarations.some((declaration) => isPublic(facts, declaration));
  if (!clause || !hasApi || !opensPackage(facts) || facts.packageNames().hasPackageComment) return undefined;
  return {
    ...lines.positionAt(clause.start),
    message: 'This new package has no package comment.',
    hint: `Directly above this line, write a sentence that begins "// Package ${clause.names[0]} ...".`,
    atMost: 'note',
  };
}

export const packageDoc: Rule<'goFile'> = {
  id: 'comment/package-doc',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'a package has a comment, directly above its clause',
  reason: "With a blank line below it, the comment is not the package's documentation, and go doc does not show it.",
  bad: '// Package p adds numbers.\n\npackage p\n',
  good: '// Package p adds numbers.\npackage p\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#package-comments',
  check(facts) {
    const problem = detached(facts.file) ?? missing(facts);
    return problem ? [problem] : [];
  },
};
