import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { applyFixes } from '../../src/checks/fixer.ts';
import { mendImports } from '../../src/go/imports.ts';
import { checkFile, declarationsOf, HEADER, verdicts } from '../support/bench-rules.ts';
import { hasGo } from '../support/go-tools.ts';
import { newWorld } from '../support/story.ts';

const pool = (loop, before = '', head = 'w := 0; w < workers; w++') => `
  workers := 4
  ${before}
  var wg sync.WaitGroup
  for ${head} {
    wg.Add(1)
    go func() {
      defer wg.Done()
      ${loop}
    }()
  }
  wg.Wait()`;

const fed = (operation, before) => `${before}; c := make(chan bool); wg.Add(b.N)
  for range 4 { go func() { for range c { ${operation}; wg.Done() } }() }
  for range b.N { c <- true }; wg.Wait()`;

/** Each does op about b.N times, and is rewritten whole. */
const HAND_ROLLED = {
  'a division': pool('for i := 0; i < b.N/workers; i++ { op(i) }'),
  'a range over a share': pool(
    'for range each { op(0) }',
    'each := b.N / workers\nif each == 0 { each = 1 }',
    'range workers',
  ),
  'a countdown': pool('for n := b.N / workers; n > 0; n-- { op(0) }'),
  'a remainder for the first worker': pool(
    'n := b.N / workers\nif w == 0 { n += b.N % workers }\nfor range n { op(w) }',
  ),
  'a stride': pool(
    'for i := w; i < b.N; i += workers { op(keys[i]) }',
    'keys := make([]int, b.N)\nfor i := range keys { keys[i] = i }',
  ),
  chunks: pool('lo, hi := w*b.N/workers, (w+1)*b.N/workers\nfor i := lo; i < hi; i++ { op(i) }'),
  'chunks of a slice': pool(
    'for _, key := range keys[w*size : (w+1)*size] { op(key) }',
    'keys := make([]int, b.N)\nsize := len(keys) / workers',
  ),
  'a loop over chunks': pool(
    'for i := lo; i < min(lo+size, b.N); i++ { op(i) }',
    'size := b.N/workers + 1',
    'lo := 0; lo < b.N; lo += size',
  ),
  'a share in a field': pool('for range cfg.each { op(0) }', 'cfg := struct{ each int }{each: b.N / workers}'),
  'a worker per element': pool(
    'for range b.N / len(keys) { op(key) }',
    'keys := make([]int, workers)',
    '_, key := range keys',
  ),
  'a counter that rises': pool(
    'for {\ni := atomic.AddInt64(&done, 1)\nif i > int64(b.N) { return }\nop(int(i))\n}',
    'var done int64',
  ),
  'a typed counter': pool('for left.Add(-1) >= 0 { op(0) }', 'var left atomic.Int64\nleft.Store(int64(b.N))'),
  'a step of the worker count': pool('for i := 0; i < b.N; i += workers { op(0) }'),
  'state in the loop header': pool('for i, last := w, op; i < b.N; i += workers { last(i) }'),
  'a shared b.Loop': pool('for b.Loop() { op(0) }'),
  'a result that is thrown away': pool('for range b.N / workers { _ = op(0) }'),
  'a count from one': pool('for i := 1; i <= b.N/workers; i++ { op(10 / i) }'),
  'a counter from one': pool(
    'for {\ni := done.Add(1)\nif i > int64(b.N) { return }\nop(keys[i-1])\n}',
    'var done atomic.Int64\nkeys := make([]int, b.N)',
  ),
  'a count that is scaled': pool('for range b.N / workers { op(0) }', 'workers *= runtime.GOMAXPROCS(0)'),
  'a place for each worker': `
    const workers = 4
    var busy [workers]atomic.Bool
    var ready, wg sync.WaitGroup
    ready.Add(workers)
    wg.Add(workers)
    for w := range workers {
      go func(id int) {
        ready.Done()
        if busy[id].Swap(true) { panic("two workers have one number") }
        for range b.N / workers { op(id) }
        wg.Done()
      }(w)
    }
    ready.Wait()
    wg.Wait()`,
  'a copy for each worker': `
    var s struct{ used bool }
    var wg sync.WaitGroup
    for range 4 {
      wg.Add(1)
      go func(s struct{ used bool }) {
        defer wg.Done()
        if s.used { panic("shared") }
        s.used = true
        for range b.N / 4 { op(0) }
      }(s)
    }
    wg.Wait()`,
  'a semaphore': pool('for range b.N / workers {\nslots <- 1\nop(0)\n<-slots\n}', 'slots := make(chan int, 2)'),
  'a server in the background': pool('for range b.N / workers { op(0) }', 'go runtime.GC()'),
  'a channel of failures': `${pool('for range b.N / workers {\nif err := op(0); err != nil {\nerrs <- err\nreturn\n}\n}', 'errs := make(chan error, workers)')}
    close(errs)
    for err := range errs { b.Fatal(err) }`,
  'tokens sent late to a roomy channel': `
    todo, results := make(chan int, b.N), make(chan error, b.N)
    var wg sync.WaitGroup
    for range 4 {
      wg.Add(1)
      go func() {
        defer wg.Done()
        for i := range todo { results <- op(i) }
      }()
    }
    for i := range b.N { todo <- i }
    close(todo)
    wg.Wait()
    close(results)
    for err := range results { if err != nil { b.Fatal(err) } }`,
  batches: `
    const Batch = 1000
    procs := runtime.GOMAXPROCS(-1)
    N := int32(b.N / Batch)
    c := make(chan bool, procs)
    for p := 0; p < procs; p++ {
      go func() {
        var last error
        for atomic.AddInt32(&N, -1) >= 0 {
          runtime.Gosched()
          for g := 0; g < Batch; g++ {
            last = op(g)
          }
        }
        c <- last == nil
      }()
    }
    for p := 0; p < procs; p++ {
      <-c
    }`,
  'tokens sent first': `
    jobs := make(chan int, b.N)
    for i := range b.N { jobs <- i }
    close(jobs)
    ${pool('for i := range jobs { op(i) }')}`,
  'tokens from a goroutine': `
    jobs := make(chan struct{})
    go func() {
      defer close(jobs)
      for range b.N { jobs <- struct{}{} }
    }()
    ${pool('for {\n_, ok := <-jobs\nif !ok { break }\nop(0)\n}')}`,
  'tokens for a named worker': `
    func BenchmarkOp(b *testing.B) {
      var wg sync.WaitGroup
      jobs := make(chan bool, 64)
      for range 4 {
        wg.Add(1)
        go func() {
          drain(jobs)
          wg.Done()
        }()
      }
      for range b.N { jobs <- true }
      close(jobs)
      wg.Wait()
    }
    func drain(c <-chan bool) {
      for range c { op(0) }
    }`,
  'go statements one by one': `
    func BenchmarkOp(b *testing.B) {
      done := make(chan bool)
      go hammer(7, b.N/2, done)
      go hammer(7, b.N/2, done)
      <-done
      <-done
    }
    func hammer(key, loops int, finished chan bool) {
      for i := 0; i < loops; i++ { op(key) }
      finished <- true
    }`,
  'a worker that is given b': `
    func BenchmarkOp(b *testing.B) {
      wg := new(sync.WaitGroup)
      wg.Add(4)
      for id := range 4 { go client(b, id, wg) }
      wg.Wait()
    }
    func client(b *testing.B, n int, group *sync.WaitGroup) {
      defer group.Done()
      for range b.N / 4 { op(n) }
    }`,
  'a local function': `
    var wg sync.WaitGroup
    work := func(n int) {
      for range n { op(0) }
      wg.Done()
    }
    wg.Add(2)
    go work(b.N / 2)
    go work(b.N - b.N/2)
    wg.Wait()`,
  'a barrier': `
    b.StopTimer()
    var wg sync.WaitGroup
    start := make(chan struct{})
    for w := range 4 {
      key := w * 2
      wg.Add(1)
      go func(pb, n int) {
        defer func() { wg.Done() }()
        <-start
        for range n { op(pb) }
      }(key, b.N/4)
    }
    b.StartTimer()
    close(start)
    wg.Wait()`,
  'a token that is counted off': `
    var wg sync.WaitGroup
    c := make(chan bool, 64)
    wg.Add(b.N)
    for range 2 * runtime.GOMAXPROCS(0) {
      go func() {
        for range c {
          func() {
            defer wg.Done()
            op(0)
          }()
        }
      }()
    }
    for range b.N { c <- true }
    wg.Wait()
    close(c)`,
  'a worker that gives up': `
    var wg sync.WaitGroup
    wg.Add(4)
    defer wg.Wait()
    for w := int64(1); w <= int64(4); w++ {
      go func() {
        for range b.N / 4 {
          if op(0) != nil {
            wg.Done()
            return
          }
        }
        wg.Done()
      }()
    }`,
  'a failure in the set-up': `
    errs := make(chan error, 4)
    for n := 4; n > 0; n-- {
      go func() {
        if err := error(nil); err != nil {
          errs <- err
          return
        }
        for range b.N / 4 { op(0) }
        errs <- nil
      }()
    }
    for range 4 { if err := <-errs; err != nil { b.Fatal(err) } }`,
  'an errgroup': `
    var g group
    for range 4 {
      g.Go(func() error {
        for range b.N / 4 {
          if err := op(0); err != nil {
            return err
          }
        }
        return nil
      })
    }
    if err := g.Wait(); err != nil {
      b.Fatal(err)
    }`,
};

const MORE_HAND_ROLLED = {
  'tokens for a method named Add': fed('hits.Add(1)', 'hits := newCounter()'),
  'tokens for an atomic field': fed('atomic.AddInt64(&s.hits, 1)', 'var s server'),
  'a counter in a sub-benchmark': `for range 1 { b.Run("x", func(b *testing.B) { ${pool('for atomic.AddInt32(&left, -1) >= 0 { op(0) }', 'left := int32(b.N)')} }) }`,
  'a counter and a deadline': pool('for ctx.Err() == nil { if n.Add(1) > int64(b.N) { return }; op(0) }'),
  'collected results': `out := make(chan error, b.N); for range 4 { go func() { for range b.N / 4 { out <- op(0) } }() }; for range b.N { <-out }`,
  'a counter under a lock': pool(
    'for {\nmu.Lock()\nif left == 0 { mu.Unlock(); return }\nleft--\nmu.Unlock()\nop(0)\n}',
    'left := b.N',
  ),
  'set-up goroutines that only signal': pool(
    'for range b.N / workers { op(0) }',
    'for range workers { go ready.Done() }',
  ),
  'an untimed check afterwards': `${pool('for range b.N / workers { s.Put() }', 's := newStore()')}\nb.StopTimer(); for range b.N { s.Get() }`,
  'two phases': pool('for range b.N / workers { put() }\nfor range b.N / workers { get() }'),
  'shares from a function': pool('for range n { op(0) }', '', '_, n := range splitEvenly(b.N, workers)'),
  'a helper that never sees b': `
    func BenchmarkOp(b *testing.B) { spread(b.N, func() { op(0) }) }
    func spread(n int, f func()) { ${pool('for range n / workers { f() }')} }`,
  'a method': `
    func BenchmarkOp(b *testing.B) { r := &runner{left: int64(b.N)}; for range 4 { go r.run() }; r.wg.Wait() }
    func (r *runner) run() { for atomic.AddInt64(&r.left, -1) >= 0 { op(0) }; r.wg.Done() }`,
};

const each = (body) => `for range b.N / workers { ${body} }`;
const LEGITIMATE = {
  'tokens that are only counted': fed('seen.Add(1)', 'var seen atomic.Int64'),
  'a goroutine per operation': 'for range b.N { wg.Add(1); go func() { op(0); wg.Done() }() }; wg.Wait()',
  'a burst per operation': `for range b.N { ${pool('for range 100 { op(0) }')} }`,
  'background load': `for range 4 { go func() { for !stop.Load() { op(0) } }() }; for range b.N { op(1) }`,
  'one goroutine': 'go func() { for range b.N / 2 { op(0) }; close(done) }(); <-done',
  'one goroutine at a time': 'for range 4 { go func() { for range b.N / 4 { op(0) }; wg.Done() }(); wg.Wait() }',
  'readers and writers':
    'for range 4 { go func() { for range b.N / 4 { get() } }(); go func() { for range b.N / 4 { put() } }() }',
  'roles by number': pool(each('if w%2 == 0 { get() } else { put() }')),
  'roles by a flag': pool(`writes := w == 0\nif writes { ${each('put()')} } else { ${each('get()')} }`),
  'ping-pong': pool(each('select { case c <- 1: case <-c: }'), 'c := make(chan int)'),
  'ping-pong by arguments': `
    func BenchmarkOp(b *testing.B) { go relay(ping, pong, b.N/2); go relay(pong, ping, b.N/2) }
    func relay(in, out chan int, n int) { for range n { out <- <-in } }`,
  'a rendezvous': pool(each('if last() { cond.Broadcast() } else { cond.Wait() }')),
  'producers for the main loop':
    'for range 4 { go func() { for range b.N / 4 { q.Push() } }() }; for range b.N { q.Pop() }',
  'producers for a consumer': pool(each('q.Push()'), 'q := newQueue(); go func() { for q.Pop() {} }()'),
  'producers, then a timed drain': `${pool(each('q.Push()'), 'q := newQueue()')}\nfor range b.N { q.Pop() }`,
  'producers for a channel': pool(each('c <- 1'), 'c := make(chan int, 8); go drain(c)'),
  'a partner per worker': pool(`c := dial(); go echo(c); ${each('c.Ping()')}`),
  'the channel as subject': pool('for range c {}', 'c := make(chan int, b.N); for range b.N { c <- 1 }; close(c)'),
  'a pool of jobs': pool(
    'for job := range c { job() }',
    'c := make(chan func(), b.N); for range b.N { c <- task }; close(c)',
  ),
  'a pipeline': pool(
    'for i := range in { out <- op(i) }',
    'in, out := make(chan int), make(chan error); go func() { for i := range b.N { in <- i } }()',
  ),
  'a guarded count as subject': pool('for { mu.Lock(); n := count.Add(1); mu.Unlock(); if n > int64(b.N) { return } }'),
  'batches that are not shares': pool('for range b.N / batch { send() }', 'batch := 0; for fits() { batch++ }'),
  'a chain of goroutines':
    'var f func(int); f = func(n int) { if n > 0 { go f(n - 1) } }; for range 4 { go f(b.N / 4) }',
};

test.each(Object.entries({ ...HAND_ROLLED, ...MORE_HAND_ROLLED }))('finds workers with %s', (_, sample) => {
  expect(verdicts(sample)).toEqual(['error run-parallel']);
});

test.each(Object.entries(LEGITIMATE))('leaves alone %s', (_, sample) => expect(verdicts(sample)).toEqual([]));

const rewritten = (text) => mendImports(text, applyFixes(text, checkFile(text)));
const rewriteOf = (sample) => rewritten(HEADER + declarationsOf(sample));

test('the rewrite keeps the names, the comments and the set-up, and mends the imports', () => {
  const text = `package p

import (
	"sync"
	tt "testing"
)

func BenchmarkGet(bench *tt.B) {
	cache := fill() // warm
	// Eight is plenty.
	const readers = 8
	var group sync.WaitGroup

	bench.ResetTimer()
	for range readers {
		group.Go(func() {
			query := \`a
				b
c\`
			for n := range bench.N / readers {
				// Misses count too.
				cache.Get(n, query)
				// Nothing is put back.
			}
		})
	}
	group.Wait()
}
`;
  expect(rewritten(text)).toBe(`package p

import (
	"runtime"
	tt "testing"
)

func BenchmarkGet(bench *tt.B) {
	cache := fill() // warm
	// Eight is plenty.
	const readers = 8

	bench.ResetTimer()
	procs := runtime.GOMAXPROCS(0)
	bench.SetParallelism((readers + procs - 1) / procs) // rounded up
	bench.RunParallel(func(pb *tt.PB) {
		query := \`a
				b
c\`
		for n := 0; pb.Next(); n++ {
			// Misses count too.
			cache.Get(n, query)
			// Nothing is put back.
		}
	})
}
`);
});

test.each([
  ['n * runtime.GOMAXPROCS(0)', ['b.SetParallelism(n)']],
  ['runtime.NumCPU() * (n + 1)', ['b.SetParallelism(n + 1)']],
  ['runtime.GOMAXPROCS(-1)', null],
])('%s workers keep their parallelism', (count, calls) => {
  const code = rewriteOf(pool(each('op(0)')).replace(':= 4', `:= ${count}`));
  expect(code.match(/b\.SetParallelism.*/g)).toEqual(calls);
  expect(code).not.toMatch(/workers|runtime/);
});

test('workers that count off tokens lose the channel and the WaitGroup, and keep their number', () => {
  const code = rewriteOf(HAND_ROLLED['a token that is counted off']);
  expect(code).toMatch(/b\.SetParallelism\(2\)\s+b\.RunParallel/);
  expect(code).not.toMatch(/wg|chan|sync|runtime/);
});

test('a count that sub-benchmarks vary is kept exactly, so that they still differ', () => {
  const body = pool(each('op(0)')).replace('workers := 4', '');
  const sweep = `for _, workers := range []int{1, 2} { b.Run("x", func(b *testing.B) { ${body} }) }`;
  expect(rewriteOf(sweep)).toMatch(/if worker >= workers \{\s+return/);
});

test('a worker function goes, unless something else in the file uses it', () => {
  const sample = HAND_ROLLED['tokens for a named worker']
    .replace(/^ {4}/gm, '')
    .replace('func drain', '// drain works.\n$&');
  expect(rewriteOf(sample)).not.toContain('drain');
  expect(rewriteOf(`${sample}\nvar _ = drain`)).toContain('// drain works.\nfunc drain');
});

test.each([
  ['b.N passes', pool('for range b.N / workers / 100 { send(100) }')],
  ['share', pool('for i := range size { op(keys[w*size+i]) }', 'size := b.N / workers')],
  ['waits on', pool(`${each('sent.Add(1); call(func() { sent.Done() })')}\nsent.Wait()`, 'var sent sync.WaitGroup')],
  ['results', `${pool(`n := 0\n${each('n += get()')}\nsums <- n`, 'sums := make(chan int, 4)')}\ncheck(<-sums)`],
  ['b.N passes', pool('for done.Add(2) <= int64(b.N) { put(); get() }', 'var done atomic.Int64')],
  ['b.N passes', pool('n := 0\nfor n < b.N/workers { if try() { n++ } }')],
  ['second way', pool('for i := 0; i < b.N/workers && more(); i++ { op(0) }')],
  ['not hand out', pool('for n := b.N / workers; n > 0; n-- { op(10 / n) }')],
  ['not hand out', pool('for k := range c { op(k) }', 'c := make(chan int, b.N)\nfor i := range b.N { c <- i % 8 }')],
  ['counter', `${pool('for done.Add(1) <= int64(b.N) { op(0) }', 'var done atomic.Int64')}\ncheck(done.Load())`],
  ['more than wait for', pool(`slots <- 1\n${each('op(0)')}\n<-slots`, 'slots := make(chan int, 2)')],
  ['call of serve', pool(`${each('op(0)')}\nstop <- 1`, 'stop := make(chan int, 4)\ngo serve(stop)')],
  ['one at a time', pool(each('op(seed)'), 'rng := newRand()').replace('wg.Add(1)', 'seed := rng.Int()\n$&')],
  ['timed', pool(`c := dial()\n${each('op(c)')}`).replace('wg.Wait()', 'b.ResetTimer()\n$&')],
  ['different arguments', HAND_ROLLED['go statements one by one'].replace('(7', '(8')],
  ['name op', HAND_ROLLED['go statements one by one'].replace('done :=', 'op := 1; use(op); $&')],
  ['one plain loop', `for _, topic := range topics { ${pool(each('op(topic)'))} }`],
  ['more than wait', pool(each('op(0)'), 'gate.Lock()').replace('wg.Wait()', 'gate.Unlock()\n$&')],
  ['several loops', MORE_HAND_ROLLED['two phases']],
])('offers no rewrite that would change the meaning: %s', (reason, sample) => {
  const findings = checkFile(HEADER + declarationsOf(sample));
  expect(findings).toMatchObject([{ hint: expect.stringContaining(reason), fixable: false }]);
});

const FIXTURE = `package p
import ("runtime"; "sync"; "sync/atomic"; "testing")
var _, _ = runtime.GC, sync.NewCond
var ops atomic.Int64
func op(int) error { ops.Add(1); return nil }
type group struct{ sync.WaitGroup }
func counted(b *testing.B, f func(*testing.B)) {
	ops.Store(0)
	f(b)
	if ops.Load() != int64(b.N) { b.Fatalf("%d operations for b.N = %d", ops.Load(), b.N) }
}
`;

test.skipIf(!hasGo)('each rewrite passes go vet, breaks no rule, and does exactly b.N operations', () => {
  const rewrites = Object.values(HAND_ROLLED).map((sample, at) => {
    const source = execFileSync('gofmt', { input: HEADER + declarationsOf(sample), encoding: 'utf8' });
    const code = applyFixes(source, checkFile(source)).replace(/^[\s\S]*?(?=^func )/m, '');
    expect(verdicts(code), code).toEqual([]);
    expect(code).not.toMatch(/\bgo func|WaitGroup|\bchan (?:bool|error)/);
    return `${code.replace('BenchmarkOp', `rewrite${at}`)}\nfunc Benchmark${at}(b *testing.B) { counted(b, rewrite${at}) }\n`;
  });
  const world = newWorld();
  const folder = world.folder('p');
  folder.write({ 'go.mod': 'module p\ngo 1.24\n', 'p_test.go': FIXTURE + rewrites.join('') });
  const go = (...args) => execFileSync('go', args, { cwd: folder.path, env: world.env, encoding: 'utf8' });
  go('vet');
  const output = go('test', '-bench=.', '-benchtime=101x', '-cpu=7');
  expect(output.match(/^Benchmark\d+-7\s+101\s/gm)).toHaveLength(rewrites.length);
});
