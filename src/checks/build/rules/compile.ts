import type { Rule } from '../../rule.ts';
import type { ToolMessage } from '../facts.ts';

function hintFor({ message, target, path }: ToolMessage): string {
  if (/requires go1\.\d+ or later/.test(message)) return "Write it in a way that go.mod's version of Go allows.";
  if (/go\.sum|go mod tidy|no required module|but not required/.test(message))
    return "If the import is right, run 'go mod tidy' and amend the change.";
  if (message.includes('inconsistent vendoring')) return "Run 'go mod vendor' and amend the change.";
  if (message.endsWith('is outside the repository'))
    return 'A builder will not have that folder. Take the line out, and require a published version.';
  if (path.endsWith('go.mod')) return "Mend go.mod until 'go build ./...' passes.";
  return `Mend it until '${target && `${target} `}go vet' passes in this folder.`;
}

export const compile: Rule<'compileErrors'> = {
  id: 'build/compile',
  reads: 'compileErrors',
  levels: { go: 'error', generic: 'off' },
  summary: 'the commit compiles, with its tests and its importers',
  reason:
    'A builder compiles the commit alone, for every platform. gcr compiles the touched packages, their tests and the ' +
    'packages that import them, and a file for another platform or tag for that. It runs none of the code.',
  bad: 'package p\n\nvar size = limit * 2\n',
  good: 'package p\n\nconst limit = 4\n\nvar size = limit * 2\n',
  guideline: 'https://go.dev/doc/contribute#testing',
  check: (errors) =>
    errors.map((error) => {
      const { path, line, column, excerpt, message, target, doubtful } = error;
      const said = message.replace(/; to add[^;]*:\s+go (?:get|mod) .*$/s, '').replace(/^\t+/gm, '  ');
      return {
        path,
        line,
        column,
        excerpt,
        message: `This does not compile${target && ` with ${target}`}: ${said}`,
        hint: hintFor(error),
        atMost: doubtful ? 'warning' : undefined,
      };
    }),
};
