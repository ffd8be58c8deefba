import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTree } from '../../src/git/object-reader.ts';
import { includesLine, parsePatches } from '../../src/git/touched-lines.ts';
import { canHold, fromPlusBuild, holds, parseConstraint } from '../../src/go/constraint.ts';
import { isGenerated } from '../../src/go/generated.ts';
import { parseFaults } from '../../src/go/gofmt.ts';
import { differingLines } from '../../src/go/line-diff.ts';
import { parseGoMod } from '../../src/go/module.ts';
import { outlineOf, qualifiedName } from '../../src/go/outline.ts';
import { scan } from '../../src/go/scan.ts';
import { parseVetOutput } from '../../src/go/vet.ts';

const always = (...args) => fc.assert(fc.property(...args), { seed: 7, numRuns: 300 });
const word = fc.stringMatching(/^[a-z]{1,6}$/);
const count = fc.integer({ min: 1, max: 500 });

const PIECES = [
  ['func f[T any](x T) struct{ a int }', ['f']],
  ['func (l *List[K, V]) Push(v V) {\n\t_ = "}" // }\n\t_ = \'{\'\n}', ['List.Push']],
  ['var a, b = 1 +\n\t2, `\nfunc no() {`', ['a', 'b']],
  ['const (\n\tc = iota; d\n\t/* ) */ e = 1.\n)', ['c', 'd', 'e']],
  ['type\n\tT = struct {\n\tf func()\n}', ['T']],
  ['var s = "\\"//" /* \n func no() */', ['s']],
  ['var p = new(1 + 2)', ['p']],
];

test('the outline finds every declaration, in any order and with either line end', () => {
  always(fc.array(fc.constantFrom(...PIECES)), fc.constantFrom('\n', '\r\n'), (pieces, lineEnd) => {
    const text = ['\ufeffpackage p', ...pieces.map(([source]) => source)].join('\n').replaceAll('\n', lineEnd);
    const { declarations, sound } = outlineOf(text);
    expect(sound).toBe(true);
    expect(declarations.flatMap((one) => one.names.map((name) => qualifiedName(one, name)))).toEqual(
      pieces.flatMap(([, names]) => names),
    );
  });
});

test('masking keeps every offset, whatever the text', () => {
  always(fc.string({ unit: fc.constantFrom(...'/*"\'`\\\n\r a({})') }), (text) => {
    expect(scan(text).code).toHaveLength(text.length);
    expect(outlineOf(text).comments.every(({ start }) => text[start] === '/')).toBe(true);
  });
});

test('a +build line and its //go:build spelling mean the same, and what holds can hold', () => {
  const term = fc.constantFrom('a', 'b', 'c', '!a', '!b', '!c');
  const options = fc.array(fc.array(term, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 3 });
  always(options, fc.subarray(['a', 'b', 'c']), (choices, set) => {
    const constraint = parseConstraint(fromPlusBuild(choices.map((all) => all.join(',')).join(' ')));
    const expected = choices.some((all) => all.every((one) => set.includes(one.at(-1)) !== one.startsWith('!')));
    expect(holds(constraint, (tag) => set.includes(tag))).toBe(expected);
    expect(canHold(constraint)).toBe(choices.some((all) => all.every((one) => !all.includes(`!${one}`))));
  });
});

test.each(['', 'a b', '(a', 'a)', 'a & b', '!!a', '('.repeat(100_000)])('constraint %# is malformed', (text) => {
  expect(parseConstraint(text)).toBeUndefined();
});

test('go.mod gives its module and version among any requirements', () => {
  always(word, count, fc.boolean(), (name, minor, block) => {
    const line = block ? `module (\n\t"x.org/${name}"\n)` : `module x.org/${name} // go 1.1`;
    const text = `${line}\r\n\ngo 1.${minor}\nrequire (\n\tgo 1.2\n\tmodule v1.0.0\n)\ntoolchain go1.99\n`;
    expect(parseGoMod(text)).toEqual({ path: `x.org/${name}`, goVersion: `1.${minor}` });
  });
  expect(parseGoMod('module m\n').goVersion).toBe('1.16');
});

test('the differing lines are those whose spacing was spoilt', () => {
  always(fc.array(fc.tuple(word, fc.constantFrom('same', 'indented', 'blank above')), { minLength: 1 }), (lines) => {
    const spoil = { same: [''], indented: [' '], 'blank above': [undefined, ''] };
    const spoilt = lines.flatMap(([text, how]) => spoil[how].map((lead) => (lead === undefined ? '' : lead + text)));
    const differences = differingLines(`${spoilt.join('\n')}\n`, `${lines.map(([text]) => text).join('\n')}\n`);
    expect(differences.map(({ line }) => line)).toEqual(spoilt.flatMap((text, at) => (/^\w/.test(text) ? [] : at + 1)));
  });
});

test('a patch gives its added lines, and its content cannot pass for a header', () => {
  always(count, fc.nat(5), count, (first, length, line) => {
    const patch = `diff --git a/x b/x\nindex a1..b2 100644\n@@ -1 +${first},${length} @@\n+\r@@ -1 +1,999 @@\n+index c..d\n`;
    const runs = parsePatches(patch).get('b2').get('a1');
    expect(includesLine(runs, line)).toBe(line >= first && line < first + length);
  });
});

test('a tree object gives back its entries', () => {
  const entry = fc.record({
    name: fc.stringMatching(/^[a-zé ]{1,6}$/),
    hash: fc.uint8Array({ minLength: 20, maxLength: 20 }),
  });
  always(fc.array(entry), (entries) => {
    const tree = Buffer.concat(entries.flatMap(({ name, hash }) => [Buffer.from(`100644 ${name}\0`), hash]));
    expect(parseTree(tree, 20)).toEqual(
      entries.map(({ name, hash }) => ({ name, mode: '100644', hash: Buffer.from(hash).toString('hex') })),
    );
  });
});

test('what gofmt and vet say is read back with its position', () => {
  always(word, count, count, fc.boolean(), (name, line, column, fatal) => {
    const said = `${name}.go:${line}:${column}: see b.go:1:2: there\n`;
    const expected = { line, column, message: 'see b.go:1:2: there' };
    expect(parseFaults(said).get(`${name}.go`)).toEqual(expected);
    expect(parseVetOutput(`# m\n${fatal ? 'vet: ' : ''}${said}`, '/m')).toMatchObject({
      diagnostics: [{ ...expected, fatal }],
      obstacle: undefined,
    });
  });
});

test.each([
  ['// Copyright 2020.\n\n// Code generated by x. DO NOT EDIT.\n', true],
  ['// DO NOT EDIT\n// generated by: mktables\n', true],
  ['// Package p writes files that begin:\n//\n//\t// Code generated by p. DO NOT EDIT.\n', false],
  ['// Do not edit without running the tests.\n', false],
])('whether %j marks a generated file', (header, expected) => {
  expect(isGenerated(`${header}package p\n// Code generated by x. DO NOT EDIT.\n`, header.length)).toBe(expected);
});
