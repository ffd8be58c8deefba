import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTop } from '../../src/workflows/bench/contention.ts';
import { withTable } from '../../src/workflows/bench/message-table.ts';

const table = (time) => `goos: linux
pkg: example.com/m
      │    parent    │        change        │
      │    sec/op    │  sec/op   vs base    │
Add-2   9.000n ± ∞ ¹   ${time}n ± ∞ ¹  ~ (p=1.000 n=1) ²
New-2                  2.000n ± 10%
geomean   9.000n   3.000n  -50.00%
¹ need >= 6 samples for confidence interval at level 0.95

      │  B/op  │
Add-2   0.000 ± 0%`;
const BLOCK = table(1).replace(/^(?=.)/gm, '    ');
const ID = `Change-Id: I${'1'.repeat(40)}`;

test.each([
  ['m: speed up\n', `m: speed up\n\n${BLOCK}\n`],
  [`m: speed up\n\n${ID}\n`, `m: speed up\n\n${BLOCK}\n\n${ID}\n`],
  [
    `m: x\n\nNote: why.\n\nFixes #1\nFor #2\n\n${ID}\n`,
    `m: x\n\nNote: why.\n\n${BLOCK}\n\nFixes #1\nFor #2\n\n${ID}\n`,
  ],
  [
    `m: x\n\nOn my laptop:\n${table(7)}\nGood enough.\n\n${ID}\n`,
    `m: x\n\nOn my laptop:\n${BLOCK}\nGood enough.\n\n${ID}\n`,
  ],
  [
    `m: x\n\nname   old time/op  new time/op  delta\nAdd-8  9.1ns ± 2%  3.0ns ± 1%  -67%  (p=0.000 n=9+9)\n\nSo there.\n`,
    `m: x\n\n${BLOCK}\n\nSo there.\n`,
  ],
])('places the table in %j', (message, expected) => expect(withTable(message, table(1))).toBe(expected));

test('a second table replaces the first, and no other line is lost', () => {
  const paragraph = fc.constantFrom(
    'Some prose.',
    'Two\nlines.',
    'Note: this.',
    'Fixes #1',
    '    code()',
    '- a list',
    ID,
  );
  const property = fc.property(fc.array(paragraph), (paragraphs) => {
    const message = `${['m: x', ...paragraphs].join('\n\n')}\n`;
    const twice = withTable(withTable(message, table(7)), table(1));
    expect(twice).toBe(withTable(message, table(1)));
    expect(twice.replace(`\n\n${BLOCK}`, '')).toBe(message);
  });
  fc.assert(property, { seed: 7 });
});

test("reads the rows of pprof's report that have a wait of their own", () => {
  const word = fc.stringMatching(/^[a-z./*:0-9]{1,20}$/);
  const property = fc.property(fc.array(fc.tuple(fc.nat(1e6), word, fc.boolean())), (rows) => {
    const lines = rows.map(
      ([ms, name, inline]) =>
        `  ${ms ? `${ms / 100}ms` : 0}  1.5%  100%  9ms  3%  ${name} a.go:1${inline ? ' (inline)' : ''}`,
    );
    const report = [
      'Type: delay',
      'Showing nodes accounting for 9ms, 100% of 9ms total',
      ' flat  flat%  sum%  cum  cum%',
      ...lines,
    ];
    const expected = rows
      .filter(([ms]) => ms > 0)
      .map(([ms, name]) => ({ waitedMs: ms / 100, holder: `${name} a.go:1` }));
    expect(parseTop(report.join('\n'))).toEqual(expected);
  });
  fc.assert(property, { seed: 7 });
});
