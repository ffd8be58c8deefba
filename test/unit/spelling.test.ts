import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { firedOn, mended } from '../support/code-rules.ts';
import { judge, mend } from '../support/messages.ts';
import { misspellings } from '../support/misspellings.ts';

const only = ['message/spelling'];
const inBody = (text) => `net/http: reset it\n\n${text}\n`;
const inFile = (text) => `package p\n\nfunc f() {\n${text}\n}\n`;

test('the search finds the first, the last and every 500th word of the list', () => {
  const lines = readFileSync(new URL('../../dist/misspellings.txt', import.meta.url), 'latin1').match(/^[a-z].*/gm);
  for (const line of lines.filter((_, at) => at % 500 === 0 || at === lines.length - 1)) {
    const [word, corrections] = line.split('\t');
    expect(misspellings(word).join()).toBe(corrections);
  }
  expect(['', 'a', 'connection', 'zzzzzzzz'].flatMap(misspellings)).toEqual([]);
});

test.each([
  ['It retruns the the conection.', 'It returns the connection.'],
  ['Prefered (and seperate) by teh user.', 'Preferred (and separate) by the user.'],
  ['The the timer is reset in in time.', 'The timer is reset in time.'],
  ['It resets the\nthe timer.', 'It resets the\ntimer.'],
])('%j is mended in a message and in a comment', (bad, good) => {
  const asComment = (text) => inFile(text.replace(/^/gm, '\t// '));
  expect(mend(inBody(bad), { only })).toBe(inBody(good));
  expect(mended(asComment(bad))).toBe(asComment(good));
});

test('a finding points at the word, and a word with two corrections is left to the author', () => {
  expect(judge('net/http: ask wether it is idle', { only })).toMatchObject([
    { line: 1, column: 15, fixable: false, hint: expect.stringContaining("'whether'") },
  ]);
});

test.each([
  inBody('It printed "conection lost" and `retruns`, as did pkg.conection, conection() and a/conection.'),
  inBody('\tconection := dial()'),
  inBody('It is passed in in a register, so that that works on Big Sur.'),
  'net/http: un exemple\n\nCette modification ajoute un exemple pour la connexion, avec une adresse locale et un port libre.',
  'net/http: fix a typo\n\nReplace conection with connection.',
])('the message %j passes', (message) => expect(judge(message, { only })).toEqual([]));

test.each([
  '\t// The conection is kept.\n\tconection := 1',
  '\t// Call it so:\n\t//\n\t//\tdial the conection',
  '\t// Output:\n\t// conection lost',
  '\tprintln("// the conection")',
  '\t// It ends with the\n\t//\n\t// the start.',
])('the code %j passes', (code) => expect(firedOn(inFile(code))).not.toContain('comment/spelling'));

test('block comments and comments after code are read too', () => {
  expect(mended(inFile('\t/* a conection */\n\tf() // prefered'))).toBe(
    inFile('\t/* a connection */\n\tf() // preferred'),
  );
});

test.each([
  ['\t// It is a embedded file.', 1],
  ['\t// It is an Go file.', 1],
  ['\t// An rpc takes an hour, a user a one-off, if a equals b or comes a after b.', 0],
  ['\tt.Errorf("dial suceeded: %v", err)', 1],
  ['\tconst s = `t.Errorf("dial suceeded")`', 0],
])('%j gets %d findings, which only the author can mend', (code, count) => {
  expect(firedOn(inFile(code)).filter((rule) => rule === 'comment/spelling')).toHaveLength(count);
  expect(mended(inFile(code))).toBe(inFile(code));
});

test.each(['Rename recieve, which is private.', 'Change the flag seperate to separate.'])(
  '%j speaks of the word, which stays',
  (text) => expect(mend(inBody(text), { only })).toBe(inBody(text)),
);
