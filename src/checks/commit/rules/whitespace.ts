import { Lines } from '../../../go/lines.ts';
import type { TextEdit } from '../../../model/finding.ts';
import type { Rule } from '../../rule.ts';
import type { SpacingFault } from '../facts.ts';

/** Test input and patches are as they have to be. */
const VERBATIM =
  /(?:^|\/)(?:vendor|third_party|testdata|test[-_]data|fixtures)\/|\.(?:patch|diff|golden|txtar|snap|tsv|svg)$/;

function inWords(fault: string): string {
  if (fault.includes('EOF')) return 'The file ends with a blank line';
  return fault.includes('trailing') ? 'This line ends in white space' : 'This line has a space before a tab';
}

function wholeLine(text: string, lines: Lines, line: number): string {
  return text.slice(lines.startOf(line), lines.startOf(line + 1)).replace(/\r?\n$/, '');
}

function editFor(text: string, lines: Lines, { line, fault }: SpacingFault): TextEdit | undefined {
  const start = lines.startOf(line);
  if (fault.includes('EOF')) return { start, end: text.length, text: '' };
  const content = wholeLine(text, lines, line);
  const kept = content.trimEnd().length;
  // A backslash that came to end the line would join it to the next.
  if (content[kept - 1] === '\\') return undefined;
  return fault === 'trailing whitespace' ? { start: start + kept, end: start + content.length, text: '' } : undefined;
}

export const whitespace: Rule<'spacing'> = {
  id: 'commit/whitespace',
  reads: 'spacing',
  levels: { go: 'warning', generic: 'note' },
  summary: 'new lines have no stray white space',
  reason:
    'Gerrit paints it red, and a reviewer asks for another patch set. These are the errors of git diff --check, so ' +
    'the whitespace attribute in .gitattributes exempts a file. The examples are a shell script.',
  bad: 'go vet \t\n',
  good: 'go vet\n',
  guideline: 'https://git-scm.com/docs/git-diff#Documentation/git-diff.txt---check',
  appliesTo: ({ file }) => !VERBATIM.test(file.path),
  check({ file: { path, text }, faults }) {
    const lines = new Lines(text);
    // In Markdown, two spaces break the line.
    const isMeant = ({ line }: SpacingFault): boolean =>
      path.endsWith('.md') && /\S {2}$/.test(wholeLine(text, lines, line));
    const stray = faults.filter((fault) => !isMeant(fault));
    const [first] = stray;
    if (!first) return [];
    const edits = stray.flatMap((fault) => editFor(text, lines, fault) ?? []);
    // What gofmt leaves in a Go file is inside a string, where it may matter.
    const mayMend = !path.endsWith('.go') && edits.length === stray.length;
    return [
      {
        path,
        line: first.line,
        column: 1,
        excerpt: lines.textOf(first.line),
        message: `${inWords(first.fault)}${stray.length > 1 ? `, and ${stray.length - 1} more new lines have stray white space` : ''}.`,
        hint: "Delete it; 'git show --check' lists the places.",
        edits: mayMend ? edits : undefined,
        atMost: path.endsWith('_test.go') ? 'note' : undefined,
      },
    ];
  },
};
