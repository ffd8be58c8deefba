import type { Rule } from '../../rule.ts';

export const vet: Rule<'vetOutput'> = {
  id: 'go/vet',
  reads: 'vetOutput',
  levels: { go: 'error', generic: 'warning' },
  summary: 'go vet has no complaint',
  reason:
    "The Go project's builders run vet on every change, and fail the change when it reports anything. It runs " +
    'wherever build/compile does, and elsewhere with --vet.',
  bad: 'package p\n\nimport "fmt"\n\nvar s = fmt.Sprintf("%d", "one")\n',
  good: 'package p\n\nimport "fmt"\n\nvar s = fmt.Sprintf("%d", 1)\n',
  guideline: 'https://pkg.go.dev/cmd/vet',
  check: (messages) =>
    messages.map(({ path, line, column, excerpt, message, target }) => ({
      path,
      line,
      column,
      excerpt,
      message: `go vet: ${message}`,
      hint: `Change the code until '${target && `${target} `}go vet' passes in this file's folder.`,
      // Code that calls the system has no other way, and the builders know it.
      atMost: message.includes('possible misuse of unsafe.Pointer') ? 'warning' : undefined,
    })),
};
