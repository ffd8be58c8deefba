import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseChangeRef } from '../../src/model/change-ref.ts';
import { conform } from '../../src/model/conform.ts';
import { allChangeIds, changeIdsOf, withChangeId, withoutChangeId } from '../../src/model/message.ts';
import { buildForm, commentMarkFor, readForm, stripSpace, typedTextOf } from '../../src/model/message-form.ts';

const [A, B] = ['a', 'b'].map((digit) => `I${digit.repeat(40)}`);
const line = fc.oneof(
  fc.constantFrom(
    '',
    '',
    '---',
    'TEST=x',
    '# hash',
    '; semi',
    'Fixes #12',
    'Link: https://example.com',
    'Signed-off-by: Ann <ann@example.com>',
    `Change-Id: ${B}`,
    'Change-Id: junk',
    '  indented',
  ),
  fc.string({ unit: 'grapheme', maxLength: 20 }),
);
const message = fc.array(line, { maxLength: 10 }).map((lines) => stripSpace(`pkg: subject\n${lines.join('\n')}`));

test('a message gets exactly one id where Gerrit looks, once, and loses no other line', () => {
  fc.assert(
    fc.property(message, (text) => {
      const result = withChangeId(text, A);
      expect([changeIdsOf(result), allChangeIds(result), withChangeId(result, A)]).toEqual([[A], [A], result]);
      const others = (from) => from.split('\n').filter((entry) => entry && !entry.startsWith('Change-Id:'));
      expect(others(result)).toEqual(others(text));
      expect(changeIdsOf(withoutChangeId(result))).toEqual([]);
    }),
    { seed: 3, numRuns: 500 },
  );
});

test('a message comes back from the editor as it went in, also when gcr was killed meanwhile', () => {
  fc.assert(
    fc.property(
      message,
      fc.constantFrom(undefined, ';', 'auto'),
      fc.constantFrom('', 'diff --git a b\n+x\n'),
      (text, mark, diff) => {
        const form = buildForm(text, commentMarkFor(text, mark), ['help'], diff);
        expect([readForm(form.text, form), readForm(form.text, form, 'whitespace'), typedTextOf(form.text)]).toEqual([
          text,
          text,
          text,
        ]);
      },
    ),
    { seed: 4, numRuns: 300 },
  );
});

test('conforming twice changes nothing more', () => {
  const style = { issueRepo: 'golang/go', branch: 'dev.x' };
  fc.assert(
    fc.property(message, (text) => conform(conform(text, style), style) === conform(text, style)),
    { seed: 5 },
  );
});

test.each([
  ['123', { number: 123 }],
  ['123/4', { number: 123, patchSet: 4 }],
  ['https://go-review.googlesource.com/c/go/+/123', { number: 123, project: 'go' }],
  ['https://review.example.com/r/c/a/b/+/123/4/dir/file.go', { number: 123, patchSet: 4, project: 'a/b' }],
  ['https://review.example.com/c/x/+/123/2..4', { number: 123, project: 'x' }],
  ['https://review.example.com/#/c/123/4/', { number: 123, patchSet: 4 }],
  ['go.dev/cl/123', { number: 123 }],
  ['https://review.example.com/123', { number: 123 }],
  ['https://github.com/o/r/pull/7/files', { number: 7 }],
  ['fix-123', undefined],
  ['123/x', undefined],
  ['0123', undefined],
])('%s as a change', (text, expected) => {
  expect(parseChangeRef(text)).toEqual(expected);
});
