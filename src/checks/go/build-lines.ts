// The build constraints of a file, in the old form and the new.
import { type GoComment, isLineComment } from '../../go/comments.ts';
import { type Constraint, canHold, fromPlusBuild, parseConstraint, releaseOf, tagsOf } from '../../go/constraint.ts';
import { minorOf } from '../../go/module.ts';
import type { Outline } from '../../go/outline.ts';
import { lazy } from '../../model/lazy.ts';
import { type Directive, directivesOf, isInProse } from './directives.ts';
import type { CodeFacts } from './facts.ts';

export interface PlusBuild {
  comment: GoComment;
  /** In //go:build's notation; undefined when malformed. */
  expression: string | undefined;
  /** Whether it stands where the go command looks. */
  live: boolean;
}

export function isInHeader({ clause }: Outline, { start }: GoComment): boolean {
  return start < (clause?.start ?? 0);
}

export function plusBuildLines(file: Outline): PlusBuild[] {
  if (!file.text.includes('+build')) return [];
  // The go command reads line comments from the top, as far as the last blank line among them.
  const limit = lazy(() => {
    const block = file.comments.find((comment) => !isLineComment(comment) && isInHeader(file, comment));
    return (block?.group[0] ?? file.clause?.doc[0] ?? file.clause)?.start ?? 0;
  });
  return file.comments.flatMap((comment) => {
    const opening = /^\/\/[ \t]*\+build[ \t]/.exec(comment.text)?.[0];
    if (!opening || comment.trailing) return [];
    const expression = fromPlusBuild(comment.text.slice(opening.length));
    const live = comment.start < limit();
    return live || (expression && comment.column === 1 && !isInProse(comment)) ? { comment, expression, live } : [];
  });
}

export function goBuildLines(file: Outline): Directive[] {
  return directivesOf(file).filter(({ verb }) => verb === 'build');
}

export function liveGoBuild(file: Outline): Directive | undefined {
  return goBuildLines(file).find(({ flaw, comment }) => !flaw && isInHeader(file, comment));
}

/** The constraint that the go command applies, and the comments that state it. */
export function constraintOf(file: Outline): { constraint: Constraint; comments: GoComment[] } | undefined {
  const modern = liveGoBuild(file);
  const old = modern ? [] : plusBuildLines(file).filter(({ live }) => live);
  if (!modern && old.length === 0) return undefined;
  const constraint = parseConstraint(modern?.args ?? old.map(({ expression = '' }) => `(${expression})`).join(' && '));
  return constraint
    ? { constraint, comments: modern ? [modern.comment] : old.map(({ comment }) => comment) }
    : undefined;
}

/** Whether the file is kept out of its package, as generators are. */
export function isIgnored(file: Outline): boolean {
  const stated = constraintOf(file);
  return stated !== undefined && !canHold({ all: [stated.constraint, { not: 'ignore' }] });
}

/** Whether the file can count on Go 1.`minor`, by its go.mod and its own constraint. */
export function mayUseGo(minor: number, { file, module }: CodeFacts): boolean {
  if (!module) return false;
  const constraint = constraintOf(file)?.constraint;
  const releases = constraint ? tagsOf(constraint).filter((tag) => releaseOf(tag) !== undefined) : [];
  if (!constraint || releases.length === 0) return minorOf(module.goVersion) >= minor;
  // A file that names a release is written for that release, whether older or newer than go.mod's.
  if (!canHold({ all: [constraint, { not: `go1.${minor}` }] })) return true;
  return minorOf(module.goVersion) >= minor && canHold({ all: [constraint, `go1.${minor}`] });
}
