// Tells the prose in comments from what is written for tools.
import { preambleOf } from '../../go/cgo.ts';
import { type CommentLine, type GoComment, isLineComment, linesOf } from '../../go/comments.ts';
import type { Declaration, Outline } from '../../go/outline.ts';
import { directivesOf } from '../go/directives.ts';
import { constraintMeantBy } from '../go/rules/build-ignored.ts';
import { exportMeantBy } from '../go/rules/cgo-export.ts';
import { strayPreambles } from '../go/rules/cgo-preamble.ts';
import { externMeantBy } from '../go/rules/extern.ts';
import { positionMeantBy } from '../go/rules/line-directive.ts';

/** Go's own form, //tool:verb, and the older ones that tools read. */
const FOR_TOOLS =
  /^\/\/(?:[\w-]+:\S|(?:line|extern|export|sys|sysnb|nolint|noinspection|nosec|gofail)\b| ?(?:[+@#][a-z]|nolint\b|\/\/go:))/;

const machineText = new WeakMap<Outline, Set<GoComment>>();

/** Directives, even mistyped ones, which have rules of their own; and C code. */
export function isForMachines(file: Outline, comment: GoComment): boolean {
  const known =
    machineText.get(file) ??
    new Set([...preambleOf(file), ...strayPreambles(file).flat(), ...directivesOf(file).map((found) => found.comment)]);
  machineText.set(file, known);
  if (known.has(comment) || FOR_TOOLS.test(comment.text)) return true;
  if (!/^\/\/\s*(?:ex|line|\+|go|build)/i.test(comment.text)) return false;
  const meant =
    exportMeantBy(file, comment) ??
    externMeantBy(file, comment) ??
    positionMeantBy(comment) ??
    constraintMeantBy(file, comment);
  return meant !== undefined;
}

export function readsAsCode(text: string): boolean {
  const line = text.trim().slice(0, 300);
  return (
    /[{};(]$|^[})\]]|:=|^(?:func|var|const|type|import|case|default)\b.*[(=:"]/.test(line) ||
    /^(?:(?:defer|go|return) )?[\w.*&[\]]+(?:\(.*[,)]$|\+\+|--| ?[-+|&]?= ?\S|: .*,$|,$)/.test(line) ||
    /^\S+ [-+|&]?= \S+$|^\w+ +(?:bool|string|byte|error|u?int\d*|[*[]\S+)(?: +\/\/|$)|^\w+\{/.test(line) ||
    /^(?:return|break|continue|goto|fallthrough)(?: [\w.]+(?:, [\w.]+)*)?$/.test(line)
  );
}

/** Words of prose: links, numbers and punctuation do not count. */
export function wordsOf(text: string): string[] {
  return text.split(/\s+/).filter((word) => /[A-Za-z]/.test(word) && !word.includes('/'));
}

export function sentencesOf(text: string): string[] {
  return text.split(/(?<=[.!?])(?<!\b(?:e\.g|i\.e|etc|vs|cf)\.) +/);
}

export interface Doc {
  /** Without leading and trailing blank lines. */
  lines: CommentLine[];
  first: CommentLine;
  last: CommentLine;
}

const docs = new WeakMap<Declaration, Doc | undefined>();

/** The prose of a declaration's doc comment, if it has any. */
export function docOf(file: Outline, declaration: Declaration): Doc | undefined {
  if (declaration.doc.length === 0 || docs.has(declaration)) return docs.get(declaration);
  const all = linesOf(declaration.doc.filter((comment) => !isForMachines(file, comment)));
  const hasWords = ({ text }: CommentLine): boolean => /[^\s*/=-]/.test(text);
  const lines = all.slice(all.findIndex(hasWords), all.findLastIndex(hasWords) + 1);
  const [first, last] = [lines[0], lines.at(-1)];
  docs.set(declaration, first && last && { lines, first, last });
  return docs.get(declaration);
}

/** Set off as a code block or a list. */
export function isIndented({ text, comment }: CommentLine): boolean {
  return (isLineComment(comment) ? /^(?: ?\t| {2})/ : /^\s/).test(text);
}

/** Above a declaration, but no description of it. */
export function isAside({ first }: Doc): boolean {
  const opening = /^[\s*]*(?:Deprecated:|(?:TODO|FIXME|BUG|NOTE|XXX|WARNING)\b|Note[:(]|Copyright\b|SPDX-|https?:)/;
  return opening.test(first.text);
}
