import { expect } from 'vitest';
import { faults } from '../support/proxy.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';

const SEARCH = /^GET .*\/changes\/\?q=/;
const findsNothing = faults.status(200, { 'content-type': 'application/json' }, ")]}'\n[]");

async function justMailed() {
  const started = await contributor({ via: 'proxy' });
  await started.repo.change('a: add', { a: '1\n' });
  await started.repo.ok('mail', '--no-verify');
  started.proxy.inject(findsNothing, SEARCH);
  return started;
}

test.each([
  ['the search lags', 0],
  ['every read lags for a while', 2],
])('when %s, a reviewer is still added to the change just mailed', async (_name, laggingReads) => {
  const [{ repo, proxy, changes }, reviewer] = await Promise.all([justMailed(), gerrit.addUser('Rae Reviewer')]);
  proxy.inject(faults.status(404, {}, 'Not found'), /^GET .*\/changes\/[^/]*~/, laggingReads);
  expect((await repo.ok('mail', '--no-verify', '-r', reviewer.email)).stdout).toContain('Up to date');
  expect(await changes()).toMatchObject([
    { current_revision_number: 1, reviewers: { REVIEWER: [{ email: reviewer.email }] } },
  ]);
});

test("a lagging search does not hide someone else's patch set from the guard", async () => {
  const { repo, changes } = await justMailed();
  await gerrit.editFiles((await changes())[0], { a: 'theirs\n' });
  await repo.amend({ a: '2\n' });
  const refusal = { status: 1, stderr: expect.stringContaining('patch set 2') };
  expect(await repo.gcr('mail', '--no-verify')).toMatchObject(refusal);
});

test('a push that git repeats by itself, after a lost reply, makes one patch set', async () => {
  const { repo, proxy, changes } = await justMailed();
  proxy.heal();
  await repo.amend({ a: '2\n' });
  proxy.inject(faults.loseReply, /^POST .*receive-pack/, 1);
  await repo.ok('mail', '--no-verify');
  expect(await changes()).toMatchObject([{ current_revision_number: 2, current_revision: repo.hash() }]);
});
