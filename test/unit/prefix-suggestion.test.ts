import { expect, test } from 'vitest';
import { choosePrefix, usesPrefixes } from '../../src/checks/message/prefix/suggest.ts';
import { historyOf } from '../support/messages.ts';

test.each([
  ['net/http', 'src/net/http/a.go api/next/1.txt doc/next/6-stdlib/net/http/1.md'],
  ['cmd/go', 'src/cmd/go/testdata/script/a.txt'],
  ['make.bash', 'src/make.bash'],
  ['go.mod', 'go.mod go.sum vendor/a/b.go'],
  ['README', 'README.md'],
  ['term', 'term.go term_test.go'],
  ['ssh', 'ssh/a.go ssh/agent/b.go'],
  ['ipv4, ipv6', 'ipv6/a.go ipv4/a.go'],
  ['all', 'a/a.go b/a.go c/a.go d/a.go'],
  ['gopls/internal/golang', 'gopls/internal/golang/a.go gopls/internal/test/marker/testdata/a.txt gopls/doc/a.md'],
])('without history, %s for %s', (prefix, paths) => {
  expect(choosePrefix(paths.split(' '), [], 'term')).toBe(prefix);
});

const repeated = (count, ...commit) => Array(count).fill(commit);

test.each([
  ['a short name', 'quic', 'internal/quic/b.go', [['quic: x', 'internal/quic/a.go']]],
  [
    "a neighbour's parent",
    'cmd/compile',
    'src/cmd/compile/internal/walk/a.go',
    repeated(9, 'cmd/compile: x', 'src/cmd/compile/internal/ssa/a.go'),
  ],
  ["not a neighbour's own name", 'passes/b', 'passes/b/b.go', repeated(9, 'passes/a: x', 'passes/a/a.go')],
  ['not a name that matches no file', 'html', 'html/a.go', repeated(9, 'hmtl: x', 'html/a.go')],
  ['not a kind of change', 'html', 'html/a.go', repeated(9, 'fix: x', 'html/a.go')],
  [
    'the newer of two habits',
    'b',
    'a/b/c.go',
    [...repeated(60, 'a: x', 'a/b/c.go'), ...repeated(50, 'b: x', 'a/b/c.go')],
  ],
])('history teaches %s', (_, prefix, path, history) => {
  expect(choosePrefix([path], historyOf(history))).toBe(prefix);
});

test('a history uses prefixes when most of its subjects name a place', () => {
  expect(usesPrefixes(historyOf([['a: x'], ['b: y'], ['Start']]))).toBe(true);
  expect(usesPrefixes(historyOf([['a: x'], ['fix: y'], ['Start']]))).toBe(false);
  expect(usesPrefixes([])).toBe(false);
});
