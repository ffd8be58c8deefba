import type { Rule } from '../../rule.ts';
import { staleFileProblem } from '../stale-file.ts';

export const tidy: Rule<'untidyFiles'> = {
  id: 'build/tidy',
  reads: 'untidyFiles',
  levels: { go: 'warning', generic: 'off' },
  summary: 'go.mod and go.sum are as go mod tidy leaves them',
  reason: 'They list what the code imports, no more and no less. gcr looks when a commit changes them or its imports.',
  bad: 'module example.com/m\n\ngo 1.24\n\nrequire example.com/unused v1.0.0\n\nreplace example.com/unused => ./unused\n',
  good: 'module example.com/m\n\ngo 1.24\n\nreplace example.com/unused => ./unused\n',
  guideline: 'https://go.dev/ref/mod#go-mod-tidy',
  check: (files) => files.map((file) => staleFileProblem('go mod tidy', file)),
};
