import { expect } from 'vitest';
import { GOPHERBOT, OUTSIDER } from '../support/github-server.ts';
import { newGitHub } from '../support/github-story.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';

const announce = (number) => ({ by: GOPHERBOT, body: `Change https://go.dev/cl/${number} mentions this issue: \`x\`` });

async function newChange(project, subject, user?) {
  return (await gerrit.api('POST', '/changes/', { project, branch: 'main', subject }, user))._number;
}

test.each(['http', 'ssh'])(
  "over %s, others' changes are listed with their state, and one's own is not",
  async (via) => {
    const { world, repo, project, user } = await contributor({ via });
    const github = await newGitHub(world);
    const own = await newChange(project, 'os: my try', user);
    const dropped = await newChange(project, 'os: first try');
    const open = await newChange(project, 'os: second try');
    const namesake = await newChange(project, 'os: has the number of a change on another Gerrit');
    await gerrit.api('POST', `/changes/${dropped}/abandon`, {});
    const elsewhere = { by: OUTSIDER, body: `Also https://review.example.com/c/x/+/${namesake}` };
    const comments = [...[own, dropped, open, 99_999_999].map(announce), elsewhere];
    github.addIssue('golang/go', 1, { labels: ['NeedsFix'], comments });

    const { inFlight, next } = JSON.parse((await repo.ok('issue', '1', '--json')).stdout);
    expect(inFlight).toMatchObject([
      { number: dropped, status: 'abandoned' },
      { number: open, status: 'open', subject: 'os: second try', owner: 'Administrator' },
      { number: 99_999_999, status: 'unknown' },
      { number: namesake, status: 'unknown' },
    ]);
    expect(next).toContain(`Look at CL ${open} first`);
  },
);

test('with no account the state is still read, and with no Gerrit the verdict stands', async () => {
  const { world, repo, project } = await contributor();
  const github = await newGitHub(world);
  const number = await newChange(project, 'os: a try');
  github.addIssue('golang/go', 1, { labels: ['NeedsFix'], comments: [announce(number)] });
  repo.git('config', '--global', '--unset', 'credential.helper');
  expect((await repo.ok('issue', '1')).stdout).toContain(`CL ${number} (open, by Administrator): os: a try`);

  repo.write({ 'codereview.cfg': 'gerrit: on\nissuerepo: golang/go\n' });
  repo.git('remote', 'set-url', 'origin', `http://127.0.0.1:1/${project}`);
  expect((await repo.ok('issue', '1')).stdout).toMatch(/Agreed.*\(state unknown\).*Gerrit could not be asked/s);
});
