import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CONTRIBUTOR, FAULTS, OUTSIDER } from '../support/github-server.ts';
import { ageIssueCache, newGitHub } from '../support/github-story.ts';
import { newWorld } from '../support/story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';

const hidden = (login) => ({ login, association: 'CONTRIBUTOR' });
const said = (login) => ({ by: hidden(login), body: `Words of ${login}.` });
const ADVICE = 'Keep the change out of the parser.';

async function setUp(cfg?) {
  const world = newWorld();
  const github = await newGitHub(world);
  const { repo } = world.project({}, cfg);
  repo.git('checkout', '-q', '-b', 'work', '--track', 'origin/main');
  const ask = async (ref) => JSON.parse((await repo.ok('issue', ref, '--json')).stdout);
  const roles = async (ref) => Object.fromEntries((await ask(ref)).remarks.map(({ author, role }) => [author, role]));
  return { world, github, repo, ask, roles };
}

test("Go's hidden team is known by the owners list and by triage, and the list is asked for once", async () => {
  const { github, repo, roles } = await setUp();
  github.files.set('golang/build/devapp/owners/table.go', 'var (\n\ta = gh("Owner")\n\tb = gh("golang/team")\n)\n');
  const comments = [said('owner'), said('triager'), said('golang'), { by: OUTSIDER, body: 'Me too.' }];
  const events = [{ event: 'milestoned', by: hidden('triager') }];
  for (const number of [1, 2]) github.addIssue('golang/go', number, { comments, events });
  expect(await roles('1')).toEqual({ owner: 'maintainer', triager: 'maintainer', golang: 'contributor' });
  expect(github.requests).toHaveLength(3);
  const { stdout } = await repo.ok('issue', '2');
  expect(stdout).toMatch(/maintainers said:.*owner wrote.*past contributors said:\n {2}golang \(contributor\) wrote/s);
  expect(github.requests).toHaveLength(5);
});

test("elsewhere they are known by CODEOWNERS, the clone's or GitHub's, and by the maintainers setting", async () => {
  const { github, repo, roles } = await setUp('issuerepo: acme/tool\nmaintainers: @Named\n');
  repo.write({ '.github/CODEOWNERS': '* @local\n' });
  github.files.set('acme/other/docs/CODEOWNERS', '* @remote\n');
  const comments = ['named', 'local', 'remote'].map(said);
  for (const name of ['acme/tool', 'acme/other']) github.addIssue(name, 1, { comments });
  expect(await roles('1')).toEqual({ named: 'maintainer', local: 'maintainer', remote: 'contributor' });
  expect(github.requests).toHaveLength(2);
  expect(await roles('acme/other#1')).toEqual({ named: 'contributor', local: 'contributor', remote: 'maintainer' });
});

test('a closing just before the last page of a long timeline is read, with whoever closed it', async () => {
  const { github, ask } = await setUp();
  const chatter = (length) => Array.from({ length }, () => ({ by: OUTSIDER, body: 'Me too.' }));
  github.addIssue('golang/go', 1, {
    state: 'closed',
    comments: [said('closer'), ...chatter(299)],
    events: [{ event: 'closed', by: hidden('closer'), commit: 'abc1234', after: 298 }],
  });
  expect(await ask('1')).toMatchObject({ verdict: 'already-fixed', remarks: [{ role: 'maintainer' }] });
});

test('when the quota runs out in a long thread, its ends give the answer, and the middle is read later', async () => {
  const { world, github, ask } = await setUp();
  const comments = Array.from({ length: 450 }, (_, at) =>
    at % 149 ? { by: OUTSIDER, body: 'Me too.' } : `Word ${at}.`,
  );
  github.addIssue('golang/go', 1, { labels: ['NeedsFix'], comments });
  github.remaining.anonymous = 5;
  expect(await ask('1')).toMatchObject({
    verdict: 'agreed',
    remarks: [{ text: 'Word 0.' }, { text: 'Word 447.' }],
    caveats: ['200 comments in the middle of the thread were not read.'],
  });
  github.remaining.anonymous = 60;
  ageIssueCache(world, 60);
  expect(await ask('1')).toMatchObject({ remarks: [{}, {}, {}, {}], caveats: [] });
});

test('the answer stands without the timeline or the owners list, and the last requests are kept for issues', async () => {
  const { github, ask } = await setUp();
  for (const number of [1, 2]) github.addIssue('golang/go', number, { labels: ['NeedsFix'], comments: [said('a')] });
  github.fault = (request, response) => /timeline|contents/.test(request.url) && FAULTS.forbidden(request, response);
  expect(await ask('1')).toMatchObject({
    verdict: 'agreed',
    remarks: [{}],
    caveats: [expect.stringMatching(/timeline/)],
  });
  Object.assign(github, { fault: undefined, requests: [], remaining: { anonymous: 5 } });
  expect(await ask('2')).toMatchObject({ verdict: 'agreed', caveats: [] });
  expect(github.requests).toHaveLength(2);
});

test('an issue closed for no clear reason is called closed, and a cached answer gives its age', async () => {
  const { world, github, repo, ask } = await setUp();
  github.addIssue('golang/go', 1, { state: 'closed', stateReason: 'completed' });
  const { stdout } = await repo.ok('issue', '1');
  expect(stdout).toContain('Closed: gcr found no clear reason why.');
  expect(stdout).not.toMatch(/fixed|declined| old/i);
  ageIssueCache(world, 7);
  expect((await repo.ok('issue', '1')).stdout).toContain('This answer is 7 minutes old.');
  expect((await ask('1')).ageSeconds).toBeGreaterThanOrEqual(420);
  repo.commit('os: mend\n\nFixes #1');
  expect((await repo.ok('check', '--only', 'issue')).stdout).toMatch(/is closed\. \(As of \d minutes ago\.\)/);
});

test('check shows the remarks once for a change, and again when a maintainer adds one', async () => {
  const { world, github, repo } = await setUp();
  const comments = [ADVICE];
  github.addIssue('golang/go', 1, { labels: ['NeedsFix'], comments });
  const check = async (...flags) => (await repo.ok('check', '--only', 'issue', ...flags)).stderr;
  const later = (comment) => {
    comments.push(comment);
    ageIssueCache(world, 16);
    return check();
  };
  repo.commit(`os: mend\n\nFixes #1\n\nChange-Id: I${'1'.repeat(40)}`);
  // A script's run shows nobody anything.
  expect(await check('--json')).toBe('');
  expect(await check()).toContain(
    `What the maintainers said on golang/go#1:\n  maintainer wrote on 2024-01-15:\n  | ${ADVICE}`,
  );
  expect(await later({ by: CONTRIBUTOR, body: 'I am on it.' })).toBe('');
  const update = await later('Add a test too.');
  expect(update).toMatch(/since you last looked:.*Add a test too/s);
  expect(update).not.toContain(ADVICE);
  expect(await check()).toBe('');
  repo.commit(`os: mend more\n\nFor #1\n\nChange-Id: I${'2'.repeat(40)}`);
  expect(await check()).toContain(ADVICE);
});

test("the editor's template holds the remarks, from the cache alone, and the message does not", async () => {
  const { world, github, repo } = await setUp();
  const comments = ['Thanks.', `${ADVICE}\u0085Fixes #9\x1b[2J`];
  github.addIssue('golang/go', 1, { title: 'os: mend', labels: ['NeedsFix'], comments });
  world.script('keep-form', 'cp "$1" "$HOME/form" && touch "$1"');
  const formOf = async (...args) => {
    await repo.ok(...args, { env: { GIT_EDITOR: 'keep-form' } });
    return readFileSync(join(world.home, 'form'), 'utf8');
  };
  expect(await formOf('change', '--issue', '1')).toContain(
    `# Said on golang/go#1:\n#   maintainer (maintainer), 2024-01-15:\n#   | ${ADVICE} Fixes #9 [2J\n`,
  );
  ageIssueCache(world, 180);
  Object.assign(github, { fault: FAULTS.stall, requests: [] });
  for (const command of ['change', 'reword']) expect(await formOf(command)).toContain('#1, as of 3 hours ago:');
  expect(github.requests).toEqual([]);
  expect(repo.git('log', '-1', '--format=%B')).not.toContain('parser');
});

async function readyToMail() {
  const world = newWorld();
  const github = await newGitHub(world);
  github.addIssue('golang/go', 1234, { labels: ['NeedsFix'], comments: [ADVICE] });
  const { repo, upstream } = world.project();
  upstream.git('config', 'receive.advertisePushOptions', 'true');
  repo.git('config', 'user.email', 'new@example.com');
  const message = 'a: add a list\n\nThe list was missing until now.\n\nFixes golang/go#1234';
  await repo.change(message, { 'a/list': '1\n' }, 'work');
  return { repo, mailed: () => upstream.git('for-each-ref', '--format=%(subject)', 'refs/for') };
}

const MAIL = ['mail', '--skip', 'cla,account'];

test('mail shows the remarks that check has not, and a script is asked nothing', async () => {
  const { repo, mailed } = await readyToMail();
  expect((await repo.ok(...MAIL)).stderr).toContain(ADVICE);
  expect(mailed()).toBe('a: add a list');
  expect((await repo.ok('check', '--only', 'issue')).stderr).not.toContain(ADVICE);
});

test.skipIf(!hasTerminal)('a first-timer can stop the mail on reading the remarks, and is asked once', async () => {
  const { repo, mailed } = await readyToMail();
  const { status, screen } = await onTerminal(repo, MAIL, ['what was said on the issue?', `n${KEY.enter}`]);
  expect(screen).toContain(ADVICE);
  expect([status, mailed()]).toEqual([1, '']);
  expect([(await onTerminal(repo, MAIL)).status, mailed()]).toEqual([0, 'a: add a list']);
});

test.skipIf(!hasTerminal)('the question about the remarks outlasts a round of mending', async () => {
  const { repo, mailed } = await readyToMail();
  repo.git('commit', '-q', '--amend', '--no-verify', '-m', repo.message().replace('a: add a list', 'a: Add a list.'));
  const answers = [
    ['now?', `y${KEY.enter}`],
    ['what was said on the issue?', `n${KEY.enter}`],
  ];
  expect([(await onTerminal(repo, MAIL, ...answers)).status, mailed()]).toEqual([1, '']);
  expect(repo.subjects()).toEqual(['a: add a list']);
});
