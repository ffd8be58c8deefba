import type { Rule } from '../../rule.ts';
import { staleFileProblem } from '../stale-file.ts';

export const generated: Rule<'staleGeneratedFiles'> = {
  id: 'build/generated',
  reads: 'staleGeneratedFiles',
  levels: { go: 'error', generic: 'error' },
  summary: 'generated files are up to date (only with --generate)',
  reason:
    'A change to a generator or its input comes with the new output. gcr runs go generate in a copy of the commit, ' +
    "and only when you ask, since that runs the repository's code. In the examples, go.mod says go 1.24.",
  bad: 'package p\n\n//go:generate go mod edit -go=1.23\n',
  good: 'package p\n\n//go:generate go mod edit -go=1.24\n',
  guideline: 'https://go.dev/blog/generate',
  check: (files) => files.map((file) => staleFileProblem('go generate', file)),
};
