import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseIssueLine } from '../../src/checks/message/text/issue-line.ts';
import { parseMessage } from '../../src/checks/message/text/parse.ts';
import { changeIdOf } from '../../src/model/message.ts';
import { parseMessageFile, withMessage } from '../../src/model/message-file.ts';
import { CHANGE_ID, faults, judge, mend } from '../support/messages.ts';

const holds = (...args) => fc.assert(fc.property(...args), { seed: 6, numRuns: 300 });

const MARKS = [
  '-',
  '1.',
  '#12',
  '>',
  '`',
  '`a b`',
  '**x**',
  '[a](https://e.com)',
  'Fixes',
  'Note:',
  '漢字',
  '.',
  ':',
  '\x07',
];
const word = fc.oneof({ arbitrary: fc.nat(99).map((n) => `keep${n}`), weight: 5 }, fc.constantFrom(...MARKS));
const sentence = fc.array(word, { minLength: 1, maxLength: 30, size: 'max' }).map((words) => words.join(' '));
const led = (...leads) => fc.tuple(fc.constantFrom(...leads), sentence).map((parts) => parts.join(''));
const line = fc.oneof(
  led('', '', '- ', '  ', '\t', '## ', '> '),
  fc.constantFrom('', '', '', '```', 'closes 12', 'Fixes #3', 'Signed-off-by: A <a@e.com>', 'Acked-by: B <b@e.com>'),
);
const message = fc
  .tuple(led('', 'fix: ', 'Added ', 'net/http: ', 'net/http:Fixed ', '[dev.x] ', 'A b: '), fc.array(line))
  .map(([subject, lines]) => `${[subject, ...lines].join('\n')}\n\n${CHANGE_ID}\n`);
const options = fc.record({ repo: fc.constantFrom('go', 'net'), branch: fc.constantFrom('master', 'dev.y') });

test('mending is idempotent, and leaves nothing fixable', () => {
  holds(message, options, (text, given) => {
    const mended = mend(text, given);
    expect(judge(mended, given).filter(({ fixable }) => fixable)).toEqual([]);
    expect(mend(mended, given)).toBe(mended);
  });
});

test('a message changes exactly when a finding is fixable', () => {
  holds(fc.oneof(message, fc.string({ unit: 'binary' })), options, (text, given) => {
    expect(mend(text, given) !== text).toBe(judge(text, given).some(({ fixable }) => fixable));
  });
});

test('mending keeps the words in their order, and the Change-Id', () => {
  holds(message, options, (text, given) => {
    const mended = mend(text, given);
    expect(mended.match(/keep\d+/g)).toEqual(text.match(/keep\d+/g));
    expect(changeIdOf(mended)).toBe(changeIdOf(text));
  });
});

test('a suggested prefix passes the prefix rule', () => {
  const part = fc.constantFrom('src', 'x', 'cmd', 'fix', 'a b', 'Net', 'vendor', 'testdata', 'a,b', 'a:b', '{a}', 'é');
  const name = fc.constantFrom('a.go', 'a_test.go', 'go.sum', 'README.md', 'Makefile', '.gitignore', 'ci');
  const path = fc.tuple(fc.array(part, { maxLength: 3 }), name).map(([parts, file]) => [...parts, file].join('/'));
  holds(fc.array(path, { minLength: 1, maxLength: 4 }), (paths) => {
    expect(faults(mend('reset it', { paths }), { paths })).toEqual([]);
  });
});

test('an outline accounts for every character', () => {
  holds(fc.oneof(message, fc.string()), (text) => {
    const { lines, subject } = parseMessage(text);
    expect(lines.map(({ start, end }) => text.slice(start, end)).join('\n')).toBe(text.replace(/\n$/, ''));
    expect(subject.text.slice(subject.summaryStart).trimEnd()).toBe(subject.summary);
  });
});

test('an issue line gives back its numbers', () => {
  const form = fc.constantFrom('', '#', 'issue ', 'a/b#', 'go.dev/issue/', 'https://github.com/a/b/issues/');
  holds(fc.array(fc.tuple(form, fc.integer({ min: 1, max: 99_999 })), { minLength: 1 }), (issues) => {
    const parsed = parseIssueLine(`closes ${issues.map((parts) => parts.join('')).join(', ')}.`);
    expect(parsed.issues.map(({ number }) => Number(number))).toEqual(issues.map(([, number]) => number));
  });
});

test('a draft loses no line', () => {
  const scissors = '# ------------------------ >8 ------------------------';
  holds(fc.array(fc.oneof(line, fc.constantFrom('#', '# comment', scissors))), (lines) => {
    const draft = parseMessageFile(`${lines.join('\n')}\n`);
    const filled = (text) => text.split('\n').filter(Boolean).sort();
    expect(filled(withMessage(draft, draft.message))).toEqual(filled(lines.join('\n')));
  });
});
