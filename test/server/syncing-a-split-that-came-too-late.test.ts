import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';

test('a change that was merged whole is not partly reverted because it has been split since', async () => {
  const { repo, changes } = await contributor();
  await repo.change('all: add a and b', { a: 'a\n', b: 'b\n' }, 'work');
  await repo.ok('mail');
  repo.git('rm', '-q', '--cached', 'b');
  repo.git('commit', '-q', '--amend', '--no-edit');
  await repo.change('all: add b and c', { b: 'b\n', c: 'c\n' }, '--new');
  await gerrit.merge((await changes()).at(-1));
  await repo.ok('sync');
  expect(repo.git('log', '--format=%s', '--name-status', 'origin/main..')).toBe('all: add b and c\n\nA\tc');
});
