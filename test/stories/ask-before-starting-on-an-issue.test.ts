import { expect, test } from 'vitest';
import { GOPHERBOT, OUTSIDER } from '../support/github-server.ts';
import { newGitHub } from '../support/github-story.ts';
import { newWorld } from '../support/story.ts';

async function setUp() {
  const world = newWorld();
  const anywhere = world.folder('anywhere');
  const ask = async (ref, folder = anywhere) => JSON.parse((await folder.gcr('issue', ref, '--json')).stdout);
  return { world, anywhere, ask, github: await newGitHub(world) };
}

test('before cloning anything, a newcomer learns the verdict, who else is on it and what was said', async () => {
  const { github, anywhere } = await setUp();
  github.addIssue('golang/go', 123, {
    title: 'net/url: JoinPath drops a slash',
    labels: ['NeedsFix'],
    assignees: ['visitor'],
    comments: [
      'Keep the change out of the parser.',
      { by: OUTSIDER, body: '+1' },
      { by: GOPHERBOT, body: 'Change https://go.dev/cl/555 mentions this issue: `net/url: keep the slash`' },
    ],
  });
  expect((await anywhere.ok('issue', '123')).all).toMatchInlineSnapshot(`
    "golang/go#123 net/url: JoinPath drops a slash
    https://github.com/golang/go/issues/123

    Agreed: the project wants this done.
      It is labelled NeedsFix.

    Assigned to: visitor

    Changes by others:
      CL 555 (state unknown): net/url: keep the slash
      https://go.dev/cl/555

    What the maintainers said:
      maintainer wrote on 2024-01-15:
      | Keep the change out of the parser.
      https://github.com/golang/go/issues/123#issuecomment-1

    Next: Look at CL 555 first, as it may do this already. If work is left, stage your edits and commit them with 'gcr change --issue 123'.
    "
  `);
});

test('the JSON has the verdict, linked evidence and the spelling for this repository', async () => {
  const { github, world, ask } = await setUp();
  github.addIssue('golang/go', 5, { state: 'closed', comments: ['Thanks. This is working as intended.'] });
  expect(await ask('https://github.com/golang/go/issues/5', world.project().repo)).toMatchObject({
    version: 1,
    verdict: 'declined',
    reference: 'golang/go#5',
    inFlight: [],
    evidence: [{ text: 'This is working as intended.', url: expect.stringMatching(/5#issuecomment-1$/) }, {}],
  });
});

test('a number that is no issue is reported as what it is', async () => {
  const { github, anywhere } = await setUp();
  github.addIssue('golang/go', 2, { pullRequest: true });
  github.deleteIssue('golang/go', 3);
  for (const [number, news] of Object.entries({ 1: 'no such issue', 2: 'a pull request', 3: 'was deleted' })) {
    expect(await anywhere.gcr('issue', number)).toMatchObject({ status: 1, stdout: expect.stringContaining(news) });
  }
  expect(await anywhere.gcr('issue', '#soon')).toMatchObject({ status: 2, stdout: '' });
});

test('a transferred issue is followed, and nobody is sent to comment on a locked one', async () => {
  const { github, ask } = await setUp();
  github.addIssue('golang/go', 7, { locked: true, by: null, comments: ['This needs more discussion.'] });
  github.transferIssue('golang/go', 7, 'golang/vscode-go', 70);
  expect(await ask('7')).toMatchObject({
    verdict: 'undecided',
    reference: 'golang/vscode-go#70',
    caveats: ['It was moved from golang/go#7.'],
    next: expect.stringContaining('locked'),
  });
});

test.each([
  [250, 5, []],
  [500, 10, []],
  [1450, 15, ['500 comments in the middle of the thread were not read.']],
])('the last of %i comments is read, in %i requests', async (count, requests, caveats) => {
  const { github, ask } = await setUp();
  const chatter = Array(count - 2).fill({ by: OUTSIDER, body: 'Me too.' });
  github.addIssue('golang/go', 9, { comments: ['PRs welcome.', ...chatter, 'We have decided not to do this.'] });
  expect(await ask('9')).toMatchObject({ remarks: [{}, { text: 'We have decided not to do this.' }], caveats });
  expect(github.requests).toHaveLength(requests);
});

test('codereview.cfg says what the labels of its own tracker mean', async () => {
  const { github, world, ask } = await setUp();
  const { repo } = world.project({}, 'issuerepo: acme/tool\nlabels.agreed: Ready, up next\n');
  for (const name of ['acme/tool', 'acme/other']) github.addIssue(name, 1, { labels: ['Up Next'] });
  expect((await ask('1', repo)).verdict).toBe('agreed');
  expect((await ask('acme/other#1', repo)).verdict).toBe('undecided');
  repo.git('config', 'gcr.labels.declined', 'up-next');
  expect((await ask('1', repo)).verdict).toBe('declined');
  repo.write({ 'codereview.cfg': 'issuerepo: acme/tool\nlabels.agree: Ready\n' });
  expect((await repo.gcr('issue', '1')).stderr).toContain(
    "codereview.cfg:2: there is no setting called 'labels.agree'",
  );
});

test("a thread's text cannot steer the terminal", async () => {
  const { github, anywhere } = await setUp();
  github.addIssue('golang/go', 1, { title: 'a\x1b[2Jb', comments: ['c\x1b]0;d\x07'] });
  const { stdout } = await anywhere.ok('issue', '1');
  expect(stdout).toContain('a\\x1b[2Jb');
  expect(stdout).not.toContain('\x1b');
});

test('an invitation is quoted once as a hint, and the rest of the comment is kept', async () => {
  const { github, anywhere } = await setUp();
  github.addIssue('golang/go', 7, { comments: ['Mind the parser.\nFeel free to send a CL.'] });
  const { stdout } = await anywhere.ok('issue', '7');
  expect(stdout).toMatch(/Undecided.*Hint: a maintainer invited a change.*No label confirms/s);
  expect(stdout.match(/Feel free/g)).toHaveLength(1);
  expect(stdout).toContain('| Mind the parser. [quoted above]');
});
