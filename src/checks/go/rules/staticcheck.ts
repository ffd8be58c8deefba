import type { Rule } from '../../rule.ts';

/** Names follow their neighbours, simpler forms are taste, and code may be used on another platform. */
const ADVICE = /^(?:ST1003|ST1016|S1\d+|U1000|SA1019)$/;
/** Names that mirror those of C or of a standard, and what go/ioutil reports. */
const NO_NEWS = /should not use (?:ALL_CAPS|underscores)|^"?(?:io\/)?ioutil\b/;

export const staticcheck: Rule<'staticcheckOutput'> = {
  id: 'go/staticcheck',
  reads: 'staticcheckOutput',
  levels: { go: 'warning', generic: 'off' },
  summary: 'staticcheck has no complaint (where it is installed)',
  reason:
    'Staticcheck knows many of the points that Go reviewers make: error strings, initialisms, receiver names, unused ' +
    "code. It runs wherever build/compile does, once 'gcr setup' or you have installed it.",
  bad: 'package p\n\nimport "errors"\n\nvar ErrFull = errors.New("Disk is full")\n',
  good: 'package p\n\nimport "errors"\n\nvar ErrFull = errors.New("disk is full")\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments',
  check: (messages) =>
    messages
      .filter(({ message }) => !NO_NEWS.test(message))
      .map(({ path, line, column, excerpt, message, code = '' }) => ({
        path,
        line,
        column,
        excerpt,
        message: `staticcheck: ${message}`,
        hint: `See https://staticcheck.dev/docs/checks/#${code}`,
        atMost: ADVICE.test(code) ? 'note' : undefined,
      })),
};
