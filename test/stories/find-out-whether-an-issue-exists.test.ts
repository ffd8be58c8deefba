import { expect, test } from 'vitest';
import { FAULTS } from '../support/github-server.ts';
import { newGitHub } from '../support/github-story.ts';
import { newWorld } from '../support/story.ts';

async function setUp() {
  const world = newWorld();
  const github = await newGitHub(world);
  github.addIssue('golang/go', 1, { title: 'net/url: JoinPath drops a slash', labels: ['NeedsFix'] });
  github.addIssue('golang/go', 2, { title: 'path: Join adds a slash', state: 'closed', stateReason: 'not_planned' });
  github.addIssue('golang/go', 3, { title: 'net/url: keep the slash in JoinPath', pullRequest: true });
  github.addIssue('acme/tool', 4, { title: 'Join loses a slash' });
  return { world, github, anywhere: world.folder('anywhere') };
}

test('words find the issues of the tracker, open and closed', async () => {
  const { anywhere } = await setUp();
  expect((await anywhere.ok('issue', 'join', 'slash')).all).toMatchInlineSnapshot(`
    "2 issues in golang/go:

    #1 net/url: JoinPath drops a slash
      open, NeedsFix
    #2 path: Join adds a slash
      closed as not planned

    Next: Run 'gcr issue NUMBER' on the one that fits. If none does, open an issue at https://github.com/golang/go/issues/new/choose before you write code.
    "
  `);
  expect(JSON.parse((await anywhere.ok('issue', 'slash repo:acme/tool', '--json')).stdout)).toMatchObject({
    version: 1,
    total: 1,
    issues: [{ issue: 'acme/tool#4', number: 4, state: 'open', url: 'https://github.com/acme/tool/issues/4' }],
  });
  expect((await anywhere.ok('issue', 'net/http:', 'hangs')).stdout).toMatch(/^No issue in golang\/go.*issues\/new/s);
});

test('a search that could not be made is never reported as empty', async () => {
  const { world, github, anywhere } = await setUp();
  for (const words of [[' '], ['1', '2']]) expect((await anywhere.gcr('issue', ...words)).status).toBe(2);
  const { repo } = world.project({}, 'gerrit: on\n');
  expect(await repo.gcr('issue', 'slash')).toMatchObject({ status: 2, stderr: expect.stringContaining('issuerepo') });
  expect(github.requests).toEqual([]);
  github.fault = FAULTS.secondaryLimit;
  expect(await anywhere.gcr('issue', 'slash')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('rate limit'),
  });
});
