import { type GoComment, isLineComment, linesOf } from '../../../go/comments.ts';
import { canHold, fromPlusBuild, parseConstraint, tagsOf } from '../../../go/constraint.ts';
import { lineRange } from '../../../go/lines.ts';
import type { Outline } from '../../../go/outline.ts';
import { ARCHITECTURES, SYSTEMS } from '../../../go/platforms.ts';
import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import { goBuildLines, isInHeader, liveGoBuild, plusBuildLines } from '../build-lines.ts';
import { type Directive, directiveText, isInProse, replacingComment, startOf, whyUnseen } from '../directives.ts';

const MOVE = 'Put a //go:build line above the package clause, followed by a blank line.';
const COMMON_TAGS = ['ignore', 'cgo', 'unix', 'race', 'gc', 'gccgo', 'purego'];

function ignored(comment: GoComment, why: string, hint: string): Problem {
  return { ...startOf(comment), message: `This build constraint does not take effect: ${why}.`, hint };
}

function misspelt(directive: Directive, live: Directive | undefined, isOnly: boolean): Problem {
  const { comment, flaw, args } = directive;
  const wellFormed = parseConstraint(args) !== undefined;
  const wanted = directiveText({ ...directive, args: wellFormed ? args : (fromPlusBuild(args) ?? args) });
  const safe = flaw === 'spacing' && wellFormed && isOnly;
  const hint = live ? `Delete it, or join it to line ${live.comment.line} with &&.` : `Write it as: ${wanted}`;
  return {
    ...ignored(comment, whyUnseen(directive), hint),
    edits: safe ? replacingComment(comment, wanted) : undefined,
  };
}

function goBuildProblems(file: Outline): Problem[] {
  const live = liveGoBuild(file);
  const all = goBuildLines(file);
  return all.flatMap((directive): Problem | [] => {
    const { comment, flaw, args } = directive;
    if (!isInHeader(file, comment)) return ignored(comment, 'it is below the package clause', MOVE);
    if (flaw) return misspelt(directive, live, all.length === 1);
    if (live && directive !== live) {
      const problem = ignored(comment, 'a file may have only one //go:build line', 'Join the two with &&.');
      return { ...problem, causes: [live.comment.line] };
    }
    if (parseConstraint(args) !== undefined) return [];
    return ignored(comment, 'its expression is malformed', 'Use only tags, !, &&, || and parentheses on this line.');
  });
}

function plusBuildProblems(file: Outline): Problem[] {
  const all = plusBuildLines(file);
  const problems = all.flatMap(({ comment, expression, live }): Problem | [] => {
    if (live) return expression ? [] : ignored(comment, '+build has commas and spaces, not && and ||', MOVE);
    if (!isInHeader(file, comment)) return ignored(comment, 'it is below the package clause', MOVE);
    const why = '+build counts only among the first line comments, with a blank line below it';
    return { ...ignored(comment, why, MOVE), causes: lineRange(comment.line, comment.line + 1) };
  });
  const [first, modern] = [all[0], liveGoBuild(file)];
  const old = parseConstraint(all.map(({ expression }) => `(${expression})`).join(' && '));
  const current = modern && parseConstraint(modern.args);
  if (problems.length > 0 || !first || !old || !current) return problems;
  if (!canHold({ any: [{ all: [old, { not: current }] }, { all: [current, { not: old }] }] })) return [];
  const problem = ignored(
    first.comment,
    'the //go:build line says something else, and wins',
    'Delete the +build lines.',
  );
  return [{ ...problem, causes: [modern.comment.line, ...all.map(({ comment }) => comment.line)] }];
}

/** The constraint in "// build linux" or "// + build linux". */
export function constraintMeantBy(file: Outline, comment: GoComment): string | undefined {
  const opening = isInHeader(file, comment) && /^\/\/ ?(\+ |go[ -]|\+go:)?build:? /.exec(comment.text);
  if (!opening || isInProse(comment)) return undefined;
  const rest = comment.text.slice(opening[0].length).trim();
  const expression = parseConstraint(rest) ? rest : fromPlusBuild(rest);
  const constraint = parseConstraint(expression ?? '');
  const isKnown = (tag: string): boolean =>
    [SYSTEMS, ARCHITECTURES, COMMON_TAGS].some((tags) => tags.includes(tag)) || tag.startsWith('go1.');
  return constraint && (opening[1]?.startsWith('+') || tagsOf(constraint).every(isKnown)) ? expression : undefined;
}

function lookAlikes(file: Outline): Problem[] {
  return file.comments.flatMap((comment): Problem[] => {
    if (!isInHeader(file, comment)) return [];
    const meant = constraintMeantBy(file, comment);
    if (meant) return [ignored(comment, 'it does not begin "//go:build"', `Write it as: //go:build ${meant}`)];
    if (isLineComment(comment) || comment.group === file.clause?.doc) return [];
    return linesOf([comment])
      .filter(({ text }) => /^(?:\/\/go:build|(?:\/\/)? ?\+build) \S/.test(text))
      .map(({ line }) => ({ ...ignored(comment, 'it is inside a /* */ comment', MOVE), line, column: 1 }));
  });
}

export const buildIgnored: Rule<'goFile'> = {
  id: 'go/build-ignored',
  reads: 'goFile',
  levels: { go: 'error', generic: 'off' },
  summary: 'a build constraint is one that the go command reads',
  reason: 'A constraint that is spaced, misspelt or in the wrong place is a comment, and the file is built everywhere.',
  bad: '// go:build linux\n\npackage p\n',
  good: '//go:build linux\n\npackage p\n',
  guideline: 'https://pkg.go.dev/cmd/go#hdr-Build_constraints',
  check: ({ file }) => [...goBuildProblems(file), ...plusBuildProblems(file), ...lookAlikes(file)],
};
