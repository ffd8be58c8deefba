import { expect, test } from 'vitest';
import { answering, FAULTS } from '../support/github-server.ts';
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

test('words that look like flags or qualifiers are searched for as they were meant', async () => {
  const { github, anywhere } = await setUp();
  const sent = async (...args) => {
    await anywhere.ok('issue', ...args);
    return new URL(github.requests.at(-1).path, github.url).searchParams.get('q').replace(/ repo:.*/, '');
  };
  expect(await sent('os/user: go test -race hangs')).toBe('os/user go test race hangs');
  expect(await sent('--', 'go', 'list', '-json', '-label:NeedsFix')).toBe('go list json -label:NeedsFix');
  expect(await sent('slash', 'label:help wanted')).toBe('slash label:"help wanted"');
  expect(await sent('label:NeedsFix slash')).toBe('label:NeedsFix slash');
  expect(await anywhere.gcr('issue', 'go', 'test', '-race')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("put '--' before"),
  });
});

test("a search that GitHub refuses gives GitHub's reason", async () => {
  const { github, anywhere } = await setUp();
  const errors = [{ message: 'The search is longer than 256 characters.', code: 'invalid' }];
  github.fault = answering(422, { message: 'Validation Failed', errors });
  expect(await anywhere.gcr('issue', 'slash')).toMatchObject({ status: 1, stderr: expect.stringContaining('256') });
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
