import type { Rule } from '../../rule.ts';

/** gcr has no types, so it knows the standard library's functions whose last result is an error worth having. */
const FALLIBLE = [
  String.raw`(?:json|xml|asn1)\.(?:Marshal|MarshalIndent|Unmarshal)`,
  String.raw`(?:os|ioutil)\.(?:Open|OpenFile|Create|CreateTemp|ReadFile|WriteFile|Mkdir|MkdirAll|MkdirTemp|Rename|Chdir)`,
  String.raw`(?:io|ioutil)\.(?:ReadAll|ReadFull)`,
  String.raw`http\.(?:Get|Post)`,
  String.raw`net\.(?:Dial|Listen)|url\.Parse|time\.Parse|regexp\.Compile|strconv\.(?:Atoi|Parse[A-Z]\w+)`,
].join('|');

/** A statement that is only the call, or that gives its last result to the blank identifier. */
const IGNORED = new RegExp(String.raw`(?<=^\t+)(?:[\w.]+, _ :?= )?(${FALLIBLE})\(.*\)(?= *\r?$)`, 'gm');

export const ignoredError: Rule<'goFile'> = {
  id: 'go/ignored-error',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'an error is handled',
  reason:
    'An error that is thrown away turns into a puzzling failure somewhere else. gcr knows the common functions ' +
    'of the standard library, and takes a comment on the line or above it as the reason for ignoring one.',
  bad: 'package p\n\nimport "os"\n\nfunc load() []byte {\n\tdata, _ := os.ReadFile("x")\n\treturn data\n}\n',
  good: 'package p\n\nimport "os"\n\nfunc load() ([]byte, error) {\n\treturn os.ReadFile("x")\n}\n',
  guideline: 'https://go.dev/wiki/CodeReviewComments#handle-errors',
  check({ file: { code, text, lines, comments }, isNewText }) {
    const commented = new Set(comments.map(({ endLine, trailing }) => (trailing ? endLine : endLine + 1)));
    return [...code.matchAll(IGNORED)].flatMap(({ 0: statement, 1: callee, index }) => {
      const position = lines.positionAt(index);
      if (commented.has(position.line) || !isNewText(index, text.slice(index, index + statement.length))) return [];
      return {
        ...position,
        message: `The error from ${callee} is thrown away.`,
        hint: 'Handle it, or say in a comment why it does not matter.',
      };
    });
  },
};
