import { expect, test } from 'vitest';
import { parseMessageFile, withMessage } from '../../src/model/message-file.ts';

const SCISSORS = '------------------------ >8 ------------------------';

test.each([
  ['a: b\n# one\n\nText.\n#\ttwo\n', undefined, 'a: b\n\nText.\n'],
  [`a: b\n# ${SCISSORS}\ndiff --git a b\n`, undefined, 'a: b\n'],
  ['a: b\n\n# kept\n// gone\n', '//', 'a: b\n\n# kept\n'],
  ['a: b\n\n# kept\n; gone\n;\n', 'auto', 'a: b\n\n# kept\n'],
  ['#12 is fixed\n\n# run this\nmake\n', undefined, '#12 is fixed\n\n# run this\nmake\n'],
])('%j with the comment character %s', (text, commentChar, message) => {
  expect(parseMessageFile(text, commentChar).message).toBe(message);
});

test('the comments follow a new message, and a second reading finds the same', () => {
  const file = withMessage(parseMessageFile('# Type below.\nold\n'), 'new\n');
  expect(file).toBe('new\n\n# Type below.\n');
  expect(withMessage(parseMessageFile(file), 'new\n')).toBe(file);
});
