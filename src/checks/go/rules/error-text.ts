import type { Rule } from '../../rule.ts';

const example = (imports: string, test: string): string =>
  `package p\n\nimport ${imports}\n\nfunc atEnd(err error) bool {\n\treturn ${test}\n}\n`;

export const errorText: Rule<'goFile'> = {
  id: 'go/error-text',
  reads: 'goFile',
  levels: { go: 'note', generic: 'off' },
  summary: 'an error is not recognised by its exact text',
  reason: "An error's text is for people, and gets reworded. Code and tests that compare it then break.",
  bad: example('"io"', 'err == io.EOF || err.Error() == "unexpected EOF"'),
  good: example('"io"', 'err == io.EOF || err == io.ErrUnexpectedEOF'),
  guideline: 'https://go.dev/wiki/TestComments#test-error-semantics',
  check: ({ file: { code, text, lines }, isNewText }) =>
    [...code.matchAll(/\b\w*[Ee]rr\.Error\(\) [!=]= "~+"/g)]
      .filter(({ 0: test, index }) => isNewText(index, text.slice(index, index + test.length)))
      .map(({ index }) => ({
        ...lines.positionAt(index),
        message: 'This depends on the exact words of an error.',
        hint: 'Use errors.Is or errors.As, or look only for the part of the text that matters.',
      })),
};
