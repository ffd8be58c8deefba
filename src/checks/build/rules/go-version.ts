import type { Rule } from '../../rule.ts';

export const goVersion: Rule<'newerApi'> = {
  id: 'build/go-version',
  reads: 'newerApi',
  levels: { go: 'warning', generic: 'off' },
  summary: "the standard library is used as go.mod's Go has it",
  reason:
    'Your Go compiles a call that the oldest Go of the project lacks. go vet tells of that from Go 1.21 on; this ' +
    'rule does it for older go lines. The examples are for go 1.18.',
  bad: 'package p\n\nimport "strings"\n\nvar name, _ = strings.CutPrefix("ab", "a")\n',
  good: 'package p\n\nimport "strings"\n\nvar name = strings.TrimPrefix("ab", "a")\n',
  guideline: 'https://go.dev/doc/modules/gomod-ref#go',
  check: (uses) =>
    uses.map(({ name, since, allowed, ...place }) => ({
      ...place,
      message: `${name} came with Go ${since}, and go.mod allows Go ${allowed}.`,
      hint: `Do without it, unless the project has dropped the releases before ${since}.`,
    })),
};
