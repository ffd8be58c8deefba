import { type Difference, differingLines } from '../../../go/line-diff.ts';
import type { Problem } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import type { FormattedText, GofmtFacts } from '../facts.ts';

function differencesOf({ text, formatting }: FormattedText): Difference[] {
  return formatting.state === 'differs' ? differingLines(text, formatting.formatted.toString()) : [];
}

/** A touched line if there is one; else a line that was in order before, as when a new field upsets a column. */
function blame(facts: GofmtFacts): Difference | undefined {
  const differences = differencesOf(facts);
  const touched = differences.find(({ line }) => facts.isTouched(line));
  const { before, text } = facts;
  if (touched || before?.formatting.state !== 'differs') {
    // Bytes that are not text can differ where no line seems to.
    return touched ?? differences[0] ?? { line: 1 };
  }
  const [oldLines, lines] = [before.text.split('\n'), text.split('\n')];
  const inherited = new Set(differencesOf(before).map(({ line }) => oldLines[line - 1]));
  return differences.find(({ line }) => !inherited.has(lines[line - 1]));
}

function unformatted({ text }: GofmtFacts, { line, wanted }: Difference): Problem {
  const actual = text.split('\n', line).at(-1) ?? '';
  const column = wanted === undefined ? 1 : actual.split('').findIndex((char, at) => char !== wanted[at]) + 1;
  let message = 'gofmt would change this line, and reviewers take only formatted code.';
  if (actual.endsWith('\r')) message = 'This file has CRLF line ends, which gofmt turns into LF.';
  else if (actual.startsWith('\ufeff')) message = 'This file begins with a byte-order mark, which gofmt removes.';
  return { line, column: column || 1, message, hint: "Run 'gcr check --fix', or gofmt -w on the file.", fixable: true };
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
    if (formatting.state === 'differs') {
      const difference = blame(facts);
      return difference ? [unformatted(facts, difference)] : [];
    }
    const { line, column, message } = formatting.fault;
    if (before?.formatting.state === 'broken' && !isTouched(line)) return [];
    const hint = /UTF-8|NUL|byte order/.test(message)
      ? 'Save the file as UTF-8.'
      : 'Mend the syntax. If it is newer than your gofmt, install a newer Go.';
    return [{ line, column, message: `gofmt cannot parse this file: ${message}.`, hint }];
  },
};
