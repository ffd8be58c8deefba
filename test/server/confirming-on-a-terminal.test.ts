import { expect } from 'vitest';
import { goMod } from '../support/go-project.ts';
import { hasGo } from '../support/go-tools.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';

test('submit and prune do nothing after a No, and go ahead after a Yes', async ({ skip }) => {
  skip(!hasTerminal);
  const { repo, project, changes } = await contributor();
  await gerrit.grant(project, 'refs/heads/*', 'submit', 'global:Registered-Users');
  await repo.change('a: one', { 'a/one': '' }, 'work');
  await repo.change('a: two', { 'a/two': '' }, '--new');
  await repo.ok('mail', 'HEAD');
  for (const change of await changes()) await gerrit.approve(change);

  const submit = async (answer) => {
    const { status } = await onTerminal(repo, ['submit', 'HEAD'], ['Submit them all?', answer + KEY.enter]);
    return [status, ...(await changes()).map((change) => change.status)];
  };
  expect(await submit('n')).toEqual([1, 'NEW', 'NEW']);
  expect(await submit('y')).toEqual([0, 'MERGED', 'MERGED']);

  await repo.ok('change', 'main');
  const prune = async (answer) => {
    const { status } = await onTerminal(repo, ['prune'], ['Delete 1 branch?', answer + KEY.enter]);
    return [status, repo.git('branch', '--list', 'work').trim()];
  };
  expect(await prune('n')).toEqual([1, 'work']);
  expect(await prune('y')).toEqual([0, '']);
});

test('a first mail runs the tests after a Yes, and not after a No', { timeout: 300_000 }, async ({ skip }) => {
  skip(!hasTerminal || !hasGo);
  const { repo, changes } = await contributor({ files: { 'go.mod': goMod() } });
  const failing = 'package p\n\nimport "testing"\n\nfunc TestSum(t *testing.T) { t.Error("sum is off") }\n';
  await repo.change('p: test the sum', { 'p/p_test.go': failing }, 'work');
  const mail = (answer) =>
    onTerminal(repo, ['mail', '--skip', 'issue,message,commit'], ['Run them before mailing?', answer + KEY.enter]);
  expect(await mail('y')).toMatchObject({ status: 1, screen: expect.stringMatching(/TestSum fails.*sum is off/s) });
  expect(await changes()).toEqual([]);
  expect((await mail('n')).status).toBe(0);
  expect(await changes()).toHaveLength(1);
});
