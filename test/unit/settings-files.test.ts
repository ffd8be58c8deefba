import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCodereviewCfg, parseGitreview } from '../../src/config/key-values.ts';
import { decodeText } from '../../src/model/decode.ts';
import { GcrError } from '../../src/model/errors.ts';

const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\ufeff${text}`),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  (text) => Buffer.from(text, 'utf16le'),
];

const saved = fc.record({
  entries: fc.uniqueArray(
    fc.tuple(fc.stringMatching(/^[a-z][a-z./-]{0,10}$/), fc.stringMatching(/^[\w/:=é.]{1,20}$/)),
    { selector: ([key]) => key, minLength: 1 },
  ),
  encode: fc.constantFrom(...ENCODINGS),
  end: fc.constantFrom('\n', '\r\n', '\r'),
  pad: fc.constantFrom('', ' ', '\t', '\u00a0'),
  shout: fc.boolean(),
});

test('codereview.cfg and .gitreview read the same however they were saved', () => {
  fc.assert(
    fc.property(saved, ({ entries, encode, end, pad, shout }) => {
      const file = (heading, separator) => {
        const lines = entries.map(([key, value]) =>
          [shout ? key.toUpperCase() : key, separator, value].map((part) => pad + part + pad).join(''),
        );
        return decodeText(encode([heading, '# note', '', ...lines].join(end)), 'file');
      };
      expect(parseCodereviewCfg(file('', ':')).map(({ key, value }) => [key, value])).toEqual(entries);
      expect([...parseGitreview(file('[Gerrit]', '='))]).toEqual(entries);
    }),
    { seed: 9, numRuns: 300 },
  );
});

test('any bytes give settings or a clear error', () => {
  fc.assert(
    fc.property(fc.uint8Array(), (bytes) => {
      try {
        expect(parseCodereviewCfg(decodeText(bytes, 'file'))).toBeInstanceOf(Array);
      } catch (error) {
        expect(error).toBeInstanceOf(GcrError);
      }
    }),
    { seed: 10, numRuns: 500 },
  );
});
