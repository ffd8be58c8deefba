import { expect, test } from 'vitest';
import { firedOn, mended } from '../support/code-rules.ts';

const body = (text) => `package p\n\n${text}\n`;

test.each([
  ['// Sum adds.\nfunc Add() {}', 'comment/doc-name'],
  ['// This function adds\nfunc Add() {}', 'comment/doc-name'],
  ['// Adder adds.\nfunc Add() {}', 'comment/doc-name'],
  ['/* The size in bytes. */\nconst Size = 1', 'comment/doc-name'],
  ['// oldName returns one.\nfunc newName() {}', 'comment/doc-name'],
  ['// Adds two numbers.\nfunc add() {}', 'comment/doc-name (note)'],
  ['// Add adds\n//\n//go:noinline\nfunc Add() {}', 'comment/doc-sentence'],
  ['// Add\nfunc Add() {}', 'comment/doc-sentence'],
  ['// add adds\nfunc add() {}', 'comment/doc-sentence (note)'],
  ['//go:noinline\nfunc Add() {}', 'comment/exported-doc'],
  ['// Add adds.\n\nfunc Add() {}', 'comment/exported-doc'],
  ['const (\n\tA = 1\n\tB = 2\n)', 'comment/exported-doc'],
  ['var a, Été int', 'comment/exported-doc'],
  ['// T is a set.\ntype T[K comparable] struct{}\n\nfunc (t *T[K]) Grow() {}', 'comment/exported-doc'],
  ['//Add adds.\nfunc Add() {}', 'comment/space'],
  ['func f() {\n\t//TODO: handle the error\n}', 'comment/space'],
])('%j gives %s alone', (text, id) => expect(firedOn(body(text))).toEqual([id]));

test.each([
  '// A Reader reads.\ntype Reader struct {\n\tN int // bytes left\n}',
  '// [Reader] reads (slowly.)\ntype Reader int',
  '/*\nAdd adds.\n*/\nfunc Add() {}',
  '// Add is used so:\n//\n//\tAdd(1)\nfunc Add() {}',
  '// Add does:\n//   - this\n//   - that\nfunc Add() {}',
  '// Add follows https://example.com/spec\nfunc Add() {}',
  '// Deprecated: use Sum.\nfunc Add() {}',
  '// Limits of the protocol.\nconst (\n\tA = 1\n\t// for old peers\n\tB = 2\n)',
  'const (\n\t// Flags\n\tA = 1\n\tB = 2\n)',
  'const A = 1 // in bytes',
  '// Kind is a kind.\ntype Kind int\n\nconst (\n\tA Kind = iota\n\tB\n)',
  '// T is a thing.\ntype T int\n\nfunc (T) String() string { return "" }',
  '// T is a thing.\ntype T int\n\ntype grower interface {\n\tGrow()\n}\n\nfunc (T) Grow() {}',
  '// T is a thing.\ntype T int\n\nvar _ other.Grower = (*T)(nil)\n\nfunc (*T) Grow() {}',
  'type t int\n\nfunc (t) Grow() {}',
  '// Register the codec.\nfunc init() {}',
  'func f() {\n\t// first the easy case\n\t//println(x)\n\t//x := 1\n\tg() //nolint\n\t//lint:ignore U1000 kept\n}',
  '//sys\tread(fd int) (n int)\n\n//////////\n\n//-----',
  'func example() {\n\t// Output:\n\t//hello\n}',
])('nothing is wrong with %j', (text) => expect(firedOn(body(text))).toEqual([]));

test('a package comment opens with "Package name", except in a command, and a licence is no doc comment', () => {
  expect(firedOn('// Does things.\npackage p\n')).toEqual(['comment/doc-name']);
  expect(firedOn('// Package p does things.\npackage p\n')).toEqual([]);
  expect(firedOn('// Does things.\npackage main\n')).toEqual([]);
  expect(firedOn('//Copyright 2020 Someone\npackage p\n')).toEqual([]);
});

test('tests, commands and internal packages need no doc comments', () => {
  expect(firedOn(body('func Add() {}'), { path: 'p/p_test.go' })).toEqual([]);
  expect(firedOn(body('func Add() {}'), { path: 'internal/p/p.go' })).toEqual([]);
  expect(firedOn('package main\n\nfunc Add() {}\n')).toEqual([]);
});

test.each([
  ['//Add adds\nfunc Add() {}', '// Add adds.\nfunc Add() {}'],
  ['// add returns one.\nfunc Add() {}', '// Add returns one.\nfunc Add() {}'],
  ['// Sum returns one.\nfunc Add() {}', '// Sum returns one.\nfunc Add() {}'],
])('--fix turns %j into %j', (text, wanted) => expect(mended(body(text))).toBe(body(wanted)));
