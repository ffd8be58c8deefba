import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { PINNED_TOOLS } from '../../src/go/toolchain.ts';
import { goProject } from '../support/go-project.ts';
import { hasGo } from '../support/go-tools.ts';
import { hasTerminal, onTerminal } from '../support/terminal.ts';

const ONLY_TOOLS = ['setup', '--no-aliases', '--no-hooks'];
const BENCHMARK = 'package p\n\nimport "testing"\n\nfunc BenchmarkNothing(b *testing.B) {}\n';

function withoutTools() {
  const repo = goProject();
  const { env } = repo.world;
  env.PATH = env.PATH.split(delimiter)
    .filter((folder) => !Object.keys(PINNED_TOOLS).some((tool) => existsSync(join(folder, tool))))
    .join(delimiter);
  return repo;
}

/** No test may download, so `go install` only notes what it was asked for, and leaves an empty program. */
function recordInstalls({ world }) {
  const log = join(world.dir, 'installs');
  world.script(
    'go',
    `[ "$1" = install ] || PATH=\${PATH#*:} exec go "$@"
    echo "$2" >> '${log}'
    program="$HOME/go/bin/$(basename "\${2%@*}")"
    mkdir -p "$HOME/go/bin" && echo '#!/bin/sh' > "$program" && chmod +x "$program"`,
  );
  return () => (existsSync(log) ? readFileSync(log, 'utf8').trimEnd().split('\n') : []);
}

async function toolsItem(repo) {
  return JSON.parse((await repo.gcr('doctor', '--json')).stdout).checks.find(({ id }) => id === 'go-tools');
}

describe.skipIf(!hasGo || process.platform === 'win32')('staticcheck and benchstat', () => {
  test('are missed by doctor, and installed once by setup --tools alone', async () => {
    const repo = withoutTools();
    const installs = recordInstalls(repo);
    expect(await toolsItem(repo)).toMatchObject({ status: 'warned', fix: "Run 'gcr setup --tools'." });
    await repo.gcr(...ONLY_TOOLS, '-y');
    expect((await repo.gcr(...ONLY_TOOLS, '--tools', '-n')).all).toContain(PINNED_TOOLS.benchstat);
    expect(installs()).toEqual([]);
    await repo.gcr(...ONLY_TOOLS, '--tools');
    await repo.gcr(...ONLY_TOOLS, '--tools');
    expect(installs()).toEqual([PINNED_TOOLS.staticcheck, PINNED_TOOLS.benchstat]);
    expect((await toolsItem(repo)).status).toBe('passed');
  });

  test("that cannot be downloaded are a warning, with go's reason", async () => {
    const { stderr, stdout } = await withoutTools().gcr(...ONLY_TOOLS, '--tools');
    expect(stderr).toMatch(/staticcheck was not installed: .*GOPROXY=off/);
    expect(stdout).toContain('benchstat is missing');
  });

  test.skipIf(!hasTerminal)('are offered one by one on a terminal', async () => {
    const repo = withoutTools();
    const installs = recordInstalls(repo);
    await onTerminal(
      repo,
      ONLY_TOOLS,
      ['Enter to skip', '\r'],
      ['Install staticcheck,', 'n\r'],
      ['Install benchstat,', '\r'],
    );
    expect(installs()).toEqual([PINNED_TOOLS.benchstat]);
  });

  test.skipIf(!hasTerminal)('bench offers benchstat before it runs anything', { timeout: 300_000 }, async () => {
    const repo = withoutTools();
    const installs = recordInstalls(repo);
    repo.commit('p: add a benchmark', { 'p/p_test.go': BENCHMARK });
    const { screen } = await onTerminal(repo, ['bench', '--count=1', '--benchtime=1x'], ['benchstat is missing', '\r']);
    expect(screen).toMatch(/Installed benchstat.*Comparing/s);
    expect(installs()).toEqual([PINNED_TOOLS.benchstat]);
  });
});
