import { type Difference, differingLines } from '../../../go/line-diff.ts';
import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import type { FormattedText, GofmtFacts } from '../facts.ts';

const BUILD_LINES_SINCE = 17;
const DOC_COMMENTS_SINCE = 19;

function differencesOf({ text, formatting }: FormattedText): Difference[] {
  return formatting.state === 'differs' ? differingLines(text, formatting.formatted.toString()) : [];
}

/** The touched lines, and then those that were in order before, as when a new field upsets a column. */
function blame(facts: GofmtFacts): Difference[] {
  const differences = differencesOf(facts);
  const touched = differences.filter(({ line }) => facts.isTouched(line));
  const { before, text } = facts;
  // Bytes that are not text can differ where no line seems to.
  if (before?.formatting.state !== 'differs')
    return differences.length > 0 ? [...touched, ...differences] : [{ line: 1 }];
  const [oldLines, lines] = [before.text.split('\n'), text.split('\n')];
  const inherited = new Set(differencesOf(before).map(({ line }) => oldLines[line - 1]));
  return [...touched, ...differences.filter(({ line }) => !inherited.has(lines[line - 1]))];
}

/** The release since which gofmt changes a line such as this one, if it did not always. */
function formattedSince({ text, comments }: GofmtFacts, { line }: Difference): number {
  const comment = comments.find((each) => each.column === 1 && each.line <= line && line <= each.endLine);
  if (!comment || /\s$/.test(text.split('\n', line).at(-1) ?? '')) return 0;
  return /^\/\/ ?(?:\+build|go:build) /.test(comment.text) ? BUILD_LINES_SINCE : DOC_COMMENTS_SINCE;
}

function unformatted({ text }: GofmtFacts, { line, wanted }: Difference): Problem {
  const actual = text.split('\n', line).at(-1) ?? '';
  const column = wanted === undefined ? 1 : actual.split('').findIndex((char, at) => char !== wanted[at]) + 1;
  let message = 'gofmt would change this line, and reviewers take only formatted code.';
  if (actual.endsWith('\r')) message = 'This file has CRLF line ends, which gofmt turns into LF.';
  else if (actual.startsWith('\ufeff')) message = 'This file begins with a byte-order mark, which gofmt removes.';
  return { line, column: column || 1, message, hint: "Run 'gcr check --fix', or gofmt -w on the file.", fixable: true };
}

function misformatting(facts: GofmtFacts): Problem[] {
  const blamed = blame(facts);
  const certain = blamed.find((difference) => formattedSince(facts, difference) <= facts.oldestGo);
  if (certain) return [unformatted(facts, certain)];
  const [first] = blamed;
  if (!first) return [];
  const since = formattedSince(facts, first);
  const message = `Since Go 1.${since}, gofmt changes this comment. The gofmt of an older Go, which this code allows, does not.`;
  return [{ ...unformatted(facts, first), message, atMost: 'note' }];
}

export const gofmt: Rule<'formatting'> = {
  id: 'go/gofmt',
  reads: 'formatting',
  levels: { go: 'error', generic: 'error' },
  summary: 'Go code is formatted by gofmt',
  reason: 'All Go code has the one layout that gofmt gives it, so that no review is spent on spacing.',
  bad: 'package p\n\nvar x=1\n',
  good: 'package p\n\nvar x = 1\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#gofmt',
  check(facts) {
    const { formatting, before, isTouched } = facts;
    if (formatting.state === 'clean') return [];
    if (formatting.state === 'differs') return misformatting(facts);
    const { line, column, message } = formatting.fault;
    if (before?.formatting.state === 'broken' && !isTouched(line)) return [];
    const hint = /UTF-8|NUL|byte order/.test(message)
      ? 'Save the file as UTF-8.'
      : 'Mend the syntax. If it is newer than your gofmt, install a newer Go.';
    return [{ line, column, message: `gofmt cannot parse this file: ${message}.`, hint }];
  },
};
