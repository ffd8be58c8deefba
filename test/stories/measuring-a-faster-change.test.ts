import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PINNED_TOOLS } from '../../src/go/toolchain.ts';
import { goTool, hasGo } from '../support/go-tools.ts';
import { newWorld } from '../support/story.ts';
import { GCR } from '../support/world.ts';

const LOCKED = `package hits

import (
	"sync"
	"time"
)

var mu sync.Mutex

// Record takes a while, and holds the lock meanwhile.
func Record() string {
	mu.Lock()
	time.Sleep(100 * time.Microsecond)
	mu.Unlock()
	return "parent"
}
`;
const UNLOCKED = `package hits

import "time"

// Record takes a while.
func Record() string {
	time.Sleep(100 * time.Microsecond)
	return "change"
}

// Reset is new.
func Reset() {}
`;
const benchmark = (name, body, ...imports) =>
  `package hits\n\nimport (\n${[...imports, 'testing'].map((path) => `\t"${path}"\n`).join('')})\n\nfunc Benchmark${name}(b *testing.B) {\n${body}\n}\n`;
const RECORD = benchmark('Record', 'b.RunParallel(func(pb *testing.PB) { for pb.Next() { Record() } })');
const FOOTER = `Fixes #1\n\nChange-Id: I${'1'.repeat(40)}`;
const QUICK = ['--count=2', '--benchtime=20x'];

function setUp(changed, atParent = {}, { benchstat = true } = {}) {
  const world = newWorld();
  const temporary = world.folder('tmp').path;
  world.env.TMPDIR = temporary;
  world.env.PATH = world.env.PATH.split(delimiter)
    .filter((folder) => !existsSync(join(folder, 'benchstat')))
    .join(delimiter);
  // Where `go install` puts it, which is not on the PATH.
  if (benchstat) symlinkSync(goTool('benchstat'), join(world.folder('home/go/bin').path, 'benchstat'));
  const { repo } = world.project({
    'go.mod': 'module example.com/m\n\ngo 1.21\n',
    'hits/hits.go': LOCKED,
    ...atParent,
  });
  repo.commit(`hits: drop the lock\n\nNothing needs it.\n\n${FOOTER}`, { 'hits/hits.go': UNLOCKED, ...changed });
  const expectNoTrace = () => {
    expect(readdirSync(temporary)).toEqual([]);
    expect(repo.status()).toBe('');
    expect(repo.git('worktree', 'list').split('\n')).toHaveLength(1);
  };
  return { world, repo, expectNoTrace };
}

describe.skipIf(!hasGo)('gcr bench', () => {
  test('compares a new benchmark on both sides, finds the lock, and keeps one table in the message', async () => {
    const { repo, expectNoTrace } = setUp({ 'hits/hits_test.go': RECORD });
    const tree = repo.hash('HEAD^{tree}');

    const { stdout } = await repo.ok('bench', ...QUICK, '--cpu=1,4', '--contention', '--amend');
    expect(stdout).toMatch(/│ +parent +│ +change +│/);
    for (const row of ['Record', 'Record-4']) expect(stdout).toMatch(new RegExp(`^${row} .*±.*±.*n=2`, 'm'));
    const [, parent, change] = stdout.split(/Most contended locks at the \w+/);
    expect(parent).toMatch(/ms {2}hits\.Record hits\/hits\.go:14\n/);
    expect(change).not.toContain('hits.go');
    expect(repo.message()).toMatch(/^hits: drop the lock\n\nNothing needs it\.\n\n {4}goos: .*Record-4/s);

    await repo.ok('bench', 'Rec', ...QUICK, '--cpu=3', '--benchmem', '--amend');
    expect(repo.message().match(/goos: |Record-4/g)).toEqual(['goos: ']);
    expect(repo.message()).toMatch(/allocs\/op.*Record-3/s);
    expect(repo.message().endsWith(`\n\n${FOOTER}`)).toBe(true);
    expect(repo.hash('HEAD^{tree}')).toBe(tree);
    expect(
      JSON.parse((await repo.ok('check', '--offline', '--only=message', '--json')).stdout).findings.filter(
        ({ rule }) => rule !== 'message/issue-format',
      ),
    ).toEqual([]);
    expectNoTrace();
  });

  test('lets the sides take turns, and measures the commit, not the work tree', async () => {
    const log =
      'f, _ := os.OpenFile(os.Getenv("TURNS"), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o600); f.WriteString(Record() + " ")';
    const { world, repo } = setUp(
      {},
      { 'hits/hits_test.go': benchmark('Turn', `${log}; for i := 0; i < b.N; i++ { Record() }`, 'os') },
    );
    repo.write({ 'hits/hits.go': 'not Go' });
    const TURNS = join(world.dir, 'turns');
    const { stderr } = await repo.ok('bench', '--count=3', '--benchtime=1x', '--cpu=1', { env: { TURNS } });
    expect(readFileSync(TURNS, 'utf8')).toBe('parent change change parent parent change ');
    expect(stderr).toContain('not committed are not measured');
  });

  test('gives the parent those test files that compile there', async () => {
    const { repo } = setUp({
      'hits/hits_test.go': RECORD,
      'hits/reset_test.go': benchmark('Reset', 'for i := 0; i < b.N; i++ { Reset() }'),
    });
    const { stdout, stderr } = await repo.ok('bench', ...QUICK, '--cpu=1');
    expect(stderr).toContain("the change's hits/reset_test.go cannot be compiled with the parent");
    expect(stdout).toMatch(/^Record .*±.*±/m);
    expect(stdout).toMatch(/^Reset [^±]*±[^±\n]*$/m);
  });

  test('without benchstat, keeps the raw results and says how to get it', async () => {
    const { repo, expectNoTrace } = setUp({ 'hits/hits_test.go': RECORD }, {}, { benchstat: false });
    const head = repo.hash();
    const { status, stderr } = await repo.gcr('bench', ...QUICK, '--amend');
    expect(stderr).toMatch(/benchstat is missing.*Comparing/s);
    expect(stderr).toContain(`go install ${PINNED_TOOLS.benchstat}`);
    for (const file of /benchstat (\S+) (\S+)$/m.exec(stderr).slice(1))
      expect(repo.read(file).match(/^BenchmarkRecord/gm)).toHaveLength(2);
    expect([status, repo.hash()]).toEqual([1, head]);
    expectNoTrace();
  });

  test('leaves nothing behind on Ctrl-C', async () => {
    const body = 'b.TempDir(); os.WriteFile(os.Getenv("STARTED"), nil, 0o600); time.Sleep(time.Minute)';
    const { world, repo, expectNoTrace } = setUp({ 'hits/hits_test.go': benchmark('Slow', body, 'os', 'time') });
    const STARTED = join(world.dir, 'started');
    const { child, done } = repo.start(process.execPath, [GCR, 'bench'], { env: { STARTED } });
    await expect.poll(() => existsSync(STARTED), { timeout: 150_000 }).toBe(true);
    child.kill('SIGINT');
    expect((await done).status).toBe(130);
    expectNoTrace();
  });

  test('explains what stops it', async () => {
    const { repo, expectNoTrace } = setUp({ 'hits/hits_test.go': benchmark('Broken', 'b.Fatal("out of cheese")') });
    const refusal = async (...args) => {
      const { status, stderr } = await repo.gcr('bench', ...args);
      return `${status} ${stderr}`;
    };
    expect(await refusal()).toMatch(/^1 .*a benchmark in hits failed at the parent.*out of cheese/s);
    expect(await refusal('Nothing')).toMatch(/^1 .*no benchmark that matches Nothing/s);
    expect(await refusal('(')).toMatch(/^2 .*not a regular expression/s);
    expect(await refusal('--cpu=1,,4')).toMatch(/^2 .*--cpu takes/s);
    expect(await refusal('--benchtime=5')).toMatch(/^2 .*--benchtime takes/s);
    expect(await refusal('--pkg=..')).toMatch(/^2 .*outside this repository/s);
    expect(await refusal('-n', '--amend')).toMatch(/^0 build the tests of hits/);
    repo.commit('hits: break it', { 'hits/hits.go': 'package hits\nvar x = y\n' });
    expect(await refusal()).toMatch(/^1 .*do not build at the change.*undefined: y/s);
    repo.commit('all: add notes', { NOTES: 'x\n' });
    expect(await refusal()).toMatch(/^1 .*no package that the change touches has a benchmark/s);
    expect(await refusal('-n', '--pkg=hits')).toMatch(/^0 build the tests of hits/);
    expect(await refusal('-n', '--rev=HEAD~2')).toMatch(/^0 build the tests of hits/);
    expectNoTrace();
  });
});
