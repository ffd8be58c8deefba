import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { answering, FAULTS, startGitHub } from '../support/github-server.ts';
import { ageIssueCache, newGitHub } from '../support/github-story.ts';
import { newWorld } from '../support/story.ts';

async function setUp() {
  const world = newWorld();
  const github = await newGitHub(world);
  github.addIssue('golang/go', 1, { labels: ['NeedsFix'], comments: ['Please send a CL.'] });
  const folder = world.folder('anywhere');
  const ask = async (...flags) => JSON.parse((await folder.gcr('issue', '1', '--json', ...flags)).stdout);
  return { world, github, folder, ask, cache: join(world.home, '.cache', 'gcr', 'issues') };
}

test('a recent answer costs no request and no call to gh; an old one is revalidated', async () => {
  const { world, github, ask } = await setUp();
  world.script('gh', 'echo "$@" >> "$HOME/gh-calls"; echo good-token');
  await ask();
  expect((await ask()).verdict).toBe('agreed');
  expect(github.requests).toMatchObject([{ token: 'good-token' }, { token: 'good-token' }]);
  expect(readFileSync(join(world.home, 'gh-calls'), 'utf8')).toBe('auth token\n');

  ageIssueCache(world, 16);
  expect(await ask()).toMatchObject({ verdict: 'agreed', stale: false });
  expect(github.requests.slice(2)).toMatchObject([{ status: 304 }]);
  github.addIssue('golang/go', 1, { labels: ['NeedsDecision'] });
  expect((await ask('--refresh')).verdict).toBe('undecided');
});

test('-n writes no cache, and a damaged one is replaced', async () => {
  const { ask, cache } = await setUp();
  await ask('-n');
  expect(existsSync(cache)).toBe(false);
  await ask();
  writeFileSync(join(cache, readdirSync(cache)[0]), '{"version": 1, "json": "nu');
  expect((await ask()).verdict).toBe('agreed');
});

test('GH_TOKEN comes before GITHUB_TOKEN, and a rejected token is dropped and never printed', async () => {
  const { github, folder } = await setUp();
  const { all } = await folder.ok('issue', '1', '-v', '-v', { env: { GH_TOKEN: 'expired', GITHUB_TOKEN: 'other' } });
  expect(github.requests.map(({ token }) => token)).toEqual(['expired', undefined, undefined]);
  expect(all).toMatch(/Agreed.*turned down the token from GH_TOKEN/s);
  expect(all).not.toContain('expired');
});

test('past the rate limit the old answer is used, and labelled', async () => {
  const { world, github, ask } = await setUp();
  await ask();
  ageIssueCache(world, 45);
  github.remaining.anonymous = 0;
  expect(await ask()).toMatchObject({
    verdict: 'agreed',
    stale: true,
    caveats: [expect.stringMatching(/45 minutes old: GitHub's rate limit is used up.*GH_TOKEN/)],
  });
});

test('once limited, gcr asks about no further issue', async () => {
  const { github, folder } = await setUp();
  github.fault = FAULTS.secondaryLimit;
  const { all } = await folder.ok('check', '--only', 'issue', '--message', '-', { input: 'a: b\n\nFixes #1, #2\n' });
  expect(all).toMatch(/rate limit is used up \(try again in 1 min/);
  expect(github.requests).toHaveLength(1);
});

test.each([
  ['a stall', FAULTS.stall, /no answer/],
  ['a reset', FAULTS.reset, /127\.0\.0\.1/],
  ['a cut reply', FAULTS.truncate, /127\.0\.0\.1/],
  ['503', FAULTS.unavailable, /status 503/],
  ['403', FAULTS.forbidden, /status 403/],
  ['a login page', FAULTS.loginPage, /not GitHub's/],
  ["a proxy's 404 page", answering(404, '<html>'), /not GitHub's/],
  ['JSON of another shape', answering(200, { title: 1 }), /not GitHub's/],
  ['an odd content type', answering(200, 'x', { 'content-type': ';;' }), /not GitHub's/],
  [
    'comments that fail',
    (request, response) => /comments|timeline/.test(request.url) && FAULTS.loginPage(request, response),
    /not GitHub's/,
  ],
])('%s leaves the check unknown, and is not remembered', async (_, fault, reason) => {
  const { github, folder, ask } = await setUp();
  github.fault = fault;
  const { stdout } = await folder.ok('check', '--only', 'issue', '--json', '--message', '-', {
    input: 'a\n\nFixes #1',
  });
  expect(JSON.parse(stdout).checks).toContainEqual({
    id: 'issue',
    status: 'unknown',
    reason: expect.stringMatching(reason),
  });
  github.fault = undefined;
  expect((await ask()).verdict).toBe('agreed');
});

test('a passing fault is retried', async () => {
  const { github, ask } = await setUp();
  github.fault = (request, response) => github.requests.length === 1 && FAULTS.unavailable(request, response);
  expect((await ask()).verdict).toBe('agreed');
});

test('the token does not follow a redirect to another server', async () => {
  const { github, ask } = await setUp();
  const other = await startGitHub();
  onTestFinished(other.close);
  other.addIssue('golang/go', 1, { labels: ['NeedsFix'] });
  github.fault = answering(301, {}, { location: `${other.url}/repos/golang/go/issues/1` });
  await ask({ env: { GH_TOKEN: 'good-token' } });
  expect(other.requests).toMatchObject([{ token: undefined, status: 200 }]);
});

test("Node's own fetch, which is slow to load, is never touched", async () => {
  const { folder, ask } = await setUp();
  const trap = `for (const name of ['fetch', 'Response', 'Headers', 'Request'])
    Object.defineProperty(globalThis, name, { get: () => process.exit(99) });`;
  folder.write({ 'trap.cjs': trap });
  expect((await ask({ env: { NODE_OPTIONS: '--require ./trap.cjs' } })).verdict).toBe('agreed');
});
