// A newcomer to a project that is run like Go types only what `gcr status` says.
import { expect } from 'vitest';
import { hasGo } from '../support/go-tools.ts';
import { gerrit, goContributor, test } from '../support/server-story.ts';
import { newWorld } from '../support/story.ts';
import { Trybot } from '../support/trybot.ts';
import { GCR } from '../support/world.ts';

const RELEASE = 'release-branch.go1.26';

const sum = (expression) => `package sum

// Sum returns the sum of a and b.
func Sum(a, b int) int {
	return ${expression}
}
`;

const FILES = {
  'go.mod': 'module example.com/m\n\ngo 1.22\n',
  'sum/sum.go': sum('a + b'),
  'sum/sum_test.go': `package sum

import "testing"

func TestSum(t *testing.T) {
	if got := Sum(1, 2); got != 3 {
		t.Errorf("Sum(1, 2) = %d, want 3", got)
	}
}
`,
};

test('a failed run, a fix, a passed run, a hold, a merge and a backport', async ({ skip }) => {
  skip(!hasGo);
  const { repo, world, project, changes, maintainer, bot } = await goContributor('newcomer', { files: FILES });
  await gerrit.api('PUT', `/projects/${project}/branches/${RELEASE}`, { revision: 'main' });
  const trybot = new Trybot(gerrit, bot, newWorld());
  world.script('gcr', `exec "${process.execPath}" "${GCR}" "$@"`);
  const status = async () => JSON.parse((await repo.ok('status', '--json')).stdout);
  const follow = async (command, exit = 0) => {
    const { next } = await status();
    expect(next).toBe(command);
    const result = await repo.run('sh', ['-c', next]);
    expect(result.status, result.all).toBe(exit);
    return result;
  };
  const waitsFor = async (reason) => {
    const { turn, next, ...rest } = await status();
    expect([turn, rest.reason, next]).toEqual(['reviewers', reason, undefined]);
  };
  const latest = async () => (await changes()).at(-1);
  const maintainerSays = async (review) => gerrit.review(await latest(), review, maintainer);
  const runTests = async (exit) => {
    await waitsFor('a maintainer to start the tests, and for a review');
    await maintainerSays({ labels: { 'Commit-Queue': 1 } });
    expect(await status()).toMatchObject({ tests: { state: 'running' }, next: 'gcr status --watch' });
    const { child, done } = repo.start('gcr', ['status', '--watch']);
    await new Promise((waiting) => child.stderr.once('data', waiting));
    await trybot.takeTurn(await latest());
    const watched = await done;
    expect(watched.status, watched.all).toBe(exit);
    return watched.stdout;
  };

  await repo.change('sum: swap the operands', { 'sum/sum.go': sum('b - a') }, 'swap');
  await follow('gcr mail');
  expect(await runTests(1)).toMatch(/Tests: failed\n {2}try\/go-test\n.*Sum\(1, 2\) = 1, want 3.*run-1\.log/s);
  expect((await follow("go test -run '^TestSum$' example.com/m/sum", 1)).stdout).toContain('--- FAIL: TestSum');

  repo.write({ 'sum/sum.go': sum('b + a') });
  await follow('gcr change -a -q');
  await follow('gcr mail');
  expect((await repo.ok('status')).stdout).toContain('Tests: not started\n  They failed on the older patch set 1.');
  expect(await runTests(0)).toContain('Tests: passed');
  await waitsFor('review');

  await maintainerSays({ labels: { 'Code-Review': 2, Hold: 1 }, message: 'Not before the release.' });
  await waitsFor('Mia Maintainer to lift the hold');
  expect((await repo.ok('status')).stdout).toContain('On hold by Mia Maintainer: Not before the release.');
  await maintainerSays({ labels: { Hold: 0 } });
  await waitsFor('a maintainer to submit it');
  expect((await repo.ok('pending')).stdout).not.toContain('gcr submit');

  const { _number: number } = await latest();
  await gerrit.api('POST', `/changes/${number}/submit`, {}, maintainer);
  expect((await follow('gcr sync')).stderr).toContain('Brought in 1 new commit');
  expect([repo.subjects(), repo.read('sum/sum.go')]).toEqual([[], sum('b + a')]);

  expect((await repo.ok('backport', RELEASE, String(number), '--issue', '200')).stderr).toContain("'gcr mail'");
  await follow('gcr mail');
  expect(await runTests(0)).toContain(`[${RELEASE}] sum: swap the operands`);
  await maintainerSays({ labels: { 'Code-Review': 2 } });
  await waitsFor('a maintainer to submit it');
  await gerrit.api('POST', `/changes/${(await latest())._number}/submit`, {}, maintainer);
  await follow('gcr sync');
  expect((await changes()).map(({ branch, status }) => [branch, status])).toEqual([
    ['main', 'MERGED'],
    [RELEASE, 'MERGED'],
  ]);
  await repo.ok('prune', '-y');
  expect(repo.git('branch')).toBe(`  main\n* ${RELEASE}`);
}, 300_000);
