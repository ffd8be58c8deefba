import type { Rule } from '../../rule.ts';

export const vet: Rule<'vetOutput'> = {
  id: 'go/vet',
  reads: 'vetOutput',
  levels: { go: 'error', generic: 'warning' },
  summary: 'go vet has no complaint (only with --vet)',
  reason: "The Go project's builders run vet on every change, and fail the change when it reports anything.",
  bad: 'package p\n\nimport "fmt"\n\nvar s = fmt.Sprintf("%d", "one")\n',
  good: 'package p\n\nimport "fmt"\n\nvar s = fmt.Sprintf("%d", 1)\n',
  guideline: 'https://pkg.go.dev/cmd/vet',
  check: (diagnostics) =>
    diagnostics.map(({ line, column, message }) => ({
      line,
      column,
      message: `go vet: ${message}`,
      hint: "Change the code until 'go vet' passes in this file's folder.",
    })),
};
