import type { Rule } from '../../rule.ts';
import { isInHeader, mayUseGo } from '../build-lines.ts';
import { directivesOf, startOf } from '../directives.ts';

export const binaryOnly: Rule<'goFile'> = {
  id: 'go/binary-only',
  reads: 'goFile',
  levels: { go: 'warning', generic: 'off' },
  summary: 'no package is marked //go:binary-only-package',
  reason: 'Since Go 1.13 the go command refuses to build a package that is marked binary-only.',
  bad: '//go:binary-only-package\n\npackage p\n',
  good: 'package p\n',
  guideline: 'https://go.dev/doc/go1.13#go-command',
  check: (facts) =>
    directivesOf(facts.file)
      .filter(({ verb, flaw }) => verb === 'binary-only-package' && !flaw)
      .filter(({ comment }) => isInHeader(facts.file, comment) && (!facts.module || mayUseGo(13, facts)))
      .map(({ comment }) => ({
        ...startOf(comment),
        message: 'Binary-only packages were removed in Go 1.13, and this one will not build.',
        hint: 'Delete the directive and provide the source.',
      })),
};
