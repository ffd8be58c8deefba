import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { rules as benchRules } from '../../src/checks/bench/rules.ts';
import { checkFile, HEADER, verdicts } from '../support/bench-rules.ts';

describe.each(benchRules)('the examples of $id', (rule) => {
  const version = rule.levels.go === 'note' ? '1.24' : '1.23';
  test('the bad one breaks this rule alone', () => {
    expect(verdicts(rule.bad, version)).toEqual([`${rule.levels.go} ${rule.id.slice('bench/'.length)}`]);
  });
  test('the good one breaks none', () => expect(verdicts(rule.good, version)).toEqual([]));
});

const N = 'for i := 0; i < b.N; i++ { op() }';
const LOOP = 'for b.Loop() { op() }';
const parallel = (body = 'for pb.Next() { op() }') => `b.RunParallel(func(pb *testing.PB) { ${body} })`;
const sub = (body, name = 'b') => `b.Run("x", func(${name} *testing.B) { ${body} })`;
const workers = (count, body = N) => `for range ${count} { go func() { ${body}; wg.Done() }() }; wg.Wait()`;

const MISTAKES = {
  'warning workers-repeat-n': [workers('runtime.NumCPU()'), workers(4, 'for n := b.N; n > 0; n-- { op() }')],
  'error no-loop': [
    'b.ResetTimer(); for i := 0; i < 1000; i++ { op() }',
    sub('op()'),
    'func BenchmarkOp(_ *testing.B) { op() }',
    'for _, b := range boxes { op(b.N) }',
    `n := b.N; ${sub('for range n { op() }')}`,
  ],
  'error pb-next': [
    parallel('op()'),
    parallel(`for pb.Next() { ${N} }`),
    'body := func(*testing.PB) { op() }; b.RunParallel(body)',
  ],
  'error timer-in-parallel': [
    parallel('for pb.Next() { b.StopTimer(); fill(); b.StartTimer(); op() }'),
    parallel(`for pb.Next() { ${sub(N)} }`),
  ],
  'error set-parallelism': [`b.SetParallelism(4); ${sub(parallel())}`],
  'warning set-parallelism': [`b.SetParallelism(4); ${N}`],
  'error run-in-loop': [`n := b.N; for i := 0; i < n; i++ { ${parallel()} }`, `for b.Loop() { ${parallel()} }`],
  'warning run-in-loop': [`for range b.N { ${sub(N)} }`],
  'error parent-b': [
    sub('b.ResetTimer(); for range c.N { op() }', 'c'),
    sub('b.SetBytes(8); for c.Loop() { op() }', 'c'),
    sub(LOOP, '_'),
    sub('c.Run("y", func(d *testing.B) { for range b.N { op() } })', 'c'),
  ],
  'error reset-in-loop': ['for b.Loop() { b.ResetTimer(); op() }'],
  'error timer-stopped': [
    `b.StopTimer(); ${N}`,
    `b.StopTimer(); ${N}; b.StartTimer()`,
    `b.StopTimer(); b.ResetTimer(); ${parallel()}`,
    `keys := make([]int, b.N); b.StopTimer(); for range keys { op() }`,
    `func benchmarkOp(b *testing.B, size int) { b.StopTimer(); ${N} }`,
  ],
  'error write-n': [
    `b.N /= 10; ${N}`,
    'for ; b.N > 0; b.N-- { op() }',
    `_, b.N = f(); ${N}`,
    'func grow(b *testing.B) { b.N++ }',
  ],
  'warning metric-reset': [
    `b.ReportMetric(1, "a"); b.ResetTimer(); ${N}; b.ReportMetric(1, "b")`,
    `b.ReportMetric(1, "a"); ${LOOP}`,
  ],
  'error loop-misuse': [
    `${LOOP}; ${LOOP}`,
    `for _, c := range cases { ${LOOP} }`,
    `${N}; ${LOOP}`,
    `${LOOP}; ${N}`,
    parallel(LOOP),
    'for b.Loop() { op(b.N) }',
    'for b.Loop() { op(); b.StopTimer() }',
    'for b.Loop() { b.StartTimer(); op(); b.StopTimer() }',
    `b.StopTimer(); fill(); ${LOOP}`,
    'go func() { for b.Loop() { put() } }(); go func() { for b.Loop() { get() } }()',
  ],
  'warning loop-misuse': [`go func() { ${LOOP}; close(done) }(); <-done`, `${LOOP}; for range b.N { undo() }`],
  'warning fatal-in-goroutine': [`go func() { b.Skip() }(); ${N}`, `wg.Go(func() { b.Fatalf("x") }); ${N}`],
};

test.each(Object.entries(MISTAKES).flatMap(([verdict, samples]) => samples.map((sample) => [verdict, sample])))(
  '%s: %s',
  (verdict, sample) => expect(verdicts(sample)).toEqual([verdict]),
);

test.each([
  // Every worker runs b.N, on purpose.
  `func benchmarkOp(b *testing.B, n int) { ${workers('n')} }`,
  `for _, n := range []int{1, 8} { ${sub(workers('n'))} }`,
  `func BenchmarkStress(b *testing.B) { ${workers(8)} }`,
  workers(1000),
  `for range 8 { go func() { for range b.N { <-c } }() }; for range b.N { wake() }`,
  // No loop of its own.
  'helper(b)',
  's := suite{b: b}; s.run()',
  'b.Skip("slow"); op()',
  'b.ReportMetric(size(), "bytes")',
  '',
  'op(); b.Fatal("always")',
  'op(b.N)',
  'func setUp(b *testing.B) { b.Helper(); fill() }',
  'func Benchmarked(b *testing.B) { op() }',
  `func TestHarness(t *testing.T) { testing.Benchmark(func(b *testing.B) { ${parallel('op()')} }) }`,
  // RunParallel.
  parallel('drive(pb)'),
  parallel('for i := 0; pb.Next(); i++ { op() }'),
  parallel('keys := make([]int, b.N); for i := range keys { keys[i] = i }; for pb.Next() { op() }'),
  parallel('for pb.Next() { if op() != nil { b.Fatal() } }'),
  `b.ResetTimer(); ${parallel()}; b.StopTimer()`,
  `go func() { ready.Wait(); b.ResetTimer() }(); ${parallel()}`,
  'b.SetParallelism(4); helper(b)',
  'func configure(b *testing.B) { b.SetParallelism(4) }',
  `if slack { b.SetParallelism(4) }; ${parallel()}`,
  `for _, c := range cases { ${sub(N)} }`,
  `for range b.N { fill() }; b.ResetTimer(); ${parallel()}`,
  // The parent's B.
  sub('b.Log("x"); b.Cleanup(stop); for range c.N { op() }', 'c'),
  // Timers.
  'for i := 0; i < b.N; i++ { if i == 1 { b.ResetTimer() }; op() }',
  'for i := 0; i < b.N; i++ { op(); if i > 0 { continue }; b.ResetTimer() }',
  `for _, c := range cases { b.ResetTimer(); ${N} }`,
  'b.StopTimer(); for range b.N { fill(); b.StartTimer(); op(); b.StopTimer() }',
  'b.StopTimer(); for range b.N { timed(b) }',
  'b.StopTimer(); for range b.N { timed(b.StartTimer, b.StopTimer) }',
  'start := func() { b.StartTimer() }; b.StopTimer(); for range b.N { start(); op() }',
  `${N}; b.StopTimer(); for range b.N { undo() }`,
  'op(b.N); b.StopTimer(); for range b.N { undo() }',
  'b.StopTimer(); for range b.N { fill() }; b.StartTimer(); drain()',
  `defer b.StopTimer(); ${N}`,
  `func fill(b *testing.B) { b.StopTimer(); ${N} }`,
  // b.N and metrics.
  'n := b.N; n /= 2; r.N = n; for range n { op() }',
  `${N}; { b := box{}; b.N = 1 }`,
  `b.ReportMetric(0, "a"); b.ResetTimer(); ${N}; b.ReportMetric(1, "a")`,
  `defer b.ReportMetric(1, "a"); b.ResetTimer(); ${N}`,
  `if x { b.ReportMetric(1, "a") } else { b.ResetTimer(); ${N} }`,
  `if x { b.ReportMetric(1, "a"); return }; b.ResetTimer(); ${N}`,
  // b.Loop.
  `${sub(LOOP)}; ${sub(LOOP)}`,
  `if x { ${LOOP} } else { ${LOOP} }`,
  `if x { ${LOOP}; return }; ${N}`,
  `switch x { case 1: ${N}; default: ${LOOP} }`,
  `${LOOP}; b.ReportMetric(sum/float64(b.N), "a")`,
  `defer func() { report(b.N) }(); ${LOOP}`,
  'for b.Loop() { b.StopTimer(); fill(); b.StartTimer(); op() }',
  // Fatal.
  `go func() { b.Error("x"); return }(); ${N}`,
  `go func(b *log.Logger) { b.Fatal("x") }(l); ${N}`,
])('leaves alone: %s', (sample) => expect(verdicts(sample)).toEqual([]));

test('advises b.Loop only where go.mod allows it and the loop can be swapped', () => {
  for (const version of ['1.24', '1.26.1', '1.100']) expect(verdicts(N, version)).toEqual(['note prefer-loop']);
  for (const version of ['1.9', '1.23.9', '']) expect(verdicts(N, version)).toEqual([]);
  for (const sample of [
    `keys := make([]int, b.N); ${N}`,
    'for i := 0; i < b.N; i += 8 { op() }',
    'for range b.N { if op() { break } }',
  ])
    expect(verdicts(sample, '1.24')).toEqual([]);
});

test('knows B by its type, under any name of the import', () => {
  const rules = (spec, type) =>
    checkFile(`package p\nimport ${spec}\nfunc BenchmarkOp(x *${type}) { op() }\n`).map(({ rule }) => rule);
  expect(rules('tt "testing"', 'tt.B')).toEqual(['bench/no-loop']);
  expect(rules('. "testing"', 'B')).toEqual(['bench/no-loop']);
  expect(rules('"testing"', 'B')).toEqual([]);
  expect(rules('(\ntt "testing"\n"example.com/testing"\n)', 'testing.B')).toEqual([]);
});

test('names the lines that make up a mistake, and no others', () => {
  const lines = [
    'func BenchmarkOp(b *testing.B) {',
    'each := b.N / 4',
    'fill()',
    'for range 4 {',
    '/* é */ go func() {',
    'for range each {',
    'op()',
    '}',
    '}()',
    '}',
    '}',
  ];
  const [finding] = checkFile(`${HEADER}${lines.join('\r\n')}\r\n`);
  expect(finding).toMatchObject({ rule: 'bench/run-parallel', line: 7, column: 9, excerpt: '/* é */ go func() {' });
  expect(finding.causes.toSorted()).toEqual([4, 6, 7, 8]);
});

test('says nothing of a function that does not parse, and still checks its neighbours', () => {
  const text = `${HEADER}func BenchmarkA(b *testing.B) { op(1 2) }\nfunc BenchmarkB(b *testing.B) { op() }\n`;
  expect(checkFile(text).map(({ line }) => line)).toEqual([4]);
  expect(checkFile(`${HEADER}func BenchmarkA(b *testing.B) { op() }\n${N}\n}\n`)).toEqual([]);
});

test('survives deep nesting, and any splice of the examples', () => {
  expect(
    checkFile(`${HEADER}func BenchmarkA(b *testing.B) { op(${'('.repeat(20_000)}1${')'.repeat(20_000)}) }\n`),
  ).toEqual([]);
  const lines = benchRules.flatMap(({ bad }) => bad.split('\n'));
  const statements = Object.values(MISTAKES)
    .flat()
    .filter((sample) => !sample.startsWith('func '));
  const body = fc.array(fc.oneof(fc.constantFrom(...lines), { arbitrary: fc.constantFrom(...statements), weight: 9 }), {
    maxLength: 5,
  });
  const property = fc.property(body, (parts) => {
    for (const { line } of checkFile(`${HEADER}func BenchmarkA(b *testing.B) {\n${parts.join('\n')}\n}\n`, '1.26')) {
      expect(line).toBeGreaterThan(2);
      expect(line).toBeLessThan(parts.length + 5);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
