import { expect, test } from 'vitest';
import { ageIssueCache, newGitHub } from '../support/github-story.ts';
import { newWorld } from '../support/story.ts';

const ISSUES = {
  agreed: { labels: ['NeedsFix'] },
  undecided: { labels: ['NeedsDecision'] },
  declined: { state: 'closed', stateReason: 'not_planned' },
  duplicate: { state: 'closed', stateReason: 'duplicate' },
  fixed: { state: 'closed', events: [{ event: 'closed', commit: 'abc1234' }] },
  refusedButOpen: { labels: ['wontfix'] },
  closedWithoutReason: { state: 'closed', comments: ['Hm.'] },
  pullRequest: { pullRequest: true },
};

async function setUp(cfg?) {
  const world = newWorld();
  const github = await newGitHub(world);
  for (const [at, spec] of Object.values(ISSUES).entries()) github.addIssue('golang/go', at + 1, spec);
  const { repo } = world.project({}, cfg);
  repo.git('checkout', '-q', '-b', 'work', '--track', 'origin/main');
  const check = async (...flags) => {
    const { status, stdout } = await repo.gcr('check', '--only', 'issue', '--json', ...flags);
    const { checks, findings } = JSON.parse(stdout);
    return { status, findings, result: checks.find(({ id }) => id === 'issue') };
  };
  return { world, github, repo, check };
}

test.each([
  ['Fixes', [undefined, 'warning', 'error', 'error', 'warning', 'error', 'warning', 'warning', 'warning']],
  ['Updates', [undefined, 'note', undefined, undefined, undefined, 'warning', undefined, 'warning', 'warning']],
])('%s weighs each verdict', async (verb, severities) => {
  const { repo, check } = await setUp();
  const hash = repo.commit(`os: mend\n\n${severities.map((_, at) => `${verb} golang/go#${at + 1}`).join('\n')}`);
  const { status, findings } = await check();
  expect(severities.map((_, at) => findings.find(({ line }) => line === at + 3)?.severity)).toEqual(severities);
  expect(status).toBe(verb === 'Fixes' ? 1 : 0);
  expect(findings.slice(-2)).toMatchObject([
    { rule: 'issue/consensus', commit: hash, message: 'golang/go#8 is a pull request, not an issue.' },
    { message: 'golang/go#9 does not exist, or is private.' },
  ]);
});

test('a stack asks once about each issue, and a commit gets one finding for it', async () => {
  const { repo, github, check } = await setUp();
  repo.commit('os: prepare\n\nFor #2');
  repo.commit('os: mend\n\nUpdates #2\nFixes golang/go#2');
  expect((await check()).findings).toMatchObject([{ severity: 'note' }, { severity: 'warning', line: 4 }]);
  expect(github.requests).toHaveLength(1);
});

test('a message can be checked before it is committed', async () => {
  const { check } = await setUp();
  expect((await check('--message', '-', { input: 'os: mend\n\nFixes #1\n' })).result.status).toBe('passed');
  expect((await check('--message', '-', { input: 'os: mend\n\nFixes #3\n' })).result.status).toBe('failed');
});

test.each([
  ['no issue', undefined, 'os: mend'],
  ['no tracker', 'gerrit: on\n', 'os: mend\n\nFixes #3'],
])('with %s the check is skipped quietly', async (_, cfg, message) => {
  const { repo, github, check } = await setUp(cfg);
  repo.commit(message);
  expect((await check()).result).toMatchObject({ status: 'skipped', reason: expect.any(String) });
  expect((await repo.ok('check', '--only', 'issue')).all).not.toContain('not checked');
  expect(github.requests).toEqual([]);
});

test('an outage is unknown, and an old answer warns but does not stop the change', async () => {
  const { world, repo, github, check } = await setUp();
  repo.commit('os: mend\n\nFixes #3');
  await check();
  ageIssueCache(world, 180);
  await github.close();
  expect(await check()).toMatchObject({
    status: 0,
    findings: [{ severity: 'warning', message: expect.stringContaining('As of 3 hours ago') }],
  });
  repo.commit('os: mend more\n\nFixes #1');
  expect(await check('HEAD')).toMatchObject({ status: 0, findings: [], result: { status: 'unknown' } });
});
