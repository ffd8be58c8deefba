import { describe, expect } from 'vitest';
import { newChangeId } from '../../src/model/message.ts';
import { inspector } from '../../src/services/checking/access.ts';
import { scopeOf, selectCommits } from '../../src/services/checking/scope.ts';
import { openProject } from '../../src/services/project/project.ts';
import { contextIn } from '../support/context.ts';
import { ADMIN } from '../support/gerrit.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';

function commit(repo, ...flags) {
  const id = newChangeId();
  repo.stage({ [id]: id });
  repo.git('commit', '-q', '--no-verify', '-m', `a: add a file\n\nChange-Id: ${id}`, ...flags);
}

async function account(repo, ...args) {
  const { checks, findings } = JSON.parse((await repo.gcr('check', '--only', 'account', '--json', ...args)).stdout);
  return { status: checks.find(({ id }) => id === 'account').status, findings };
}

async function mends(repo) {
  const project = await openProject(contextIn(repo));
  const scope = await scopeOf(project, await selectCommits(project, undefined), {});
  return [...(await inspector.mend(scope)).values()];
}

/** What Gerrit itself says, which every verdict here is held against. */
const accepts = async (repo) => (await repo.run('git', ['push', 'origin', 'HEAD:refs/for/main'])).status === 0;

describe.each(['http', 'ssh'])('over %s', (via) => {
  async function start() {
    const started = await contributor({ via });
    started.repo.git('config', 'gcr.gerrit', gerrit.url);
    return started;
  }

  test('a wrong user.email is one error, mended for author and committer alike', async () => {
    const { repo, user } = await start();
    repo.git('config', 'user.email', 'ann@laptop.local');
    commit(repo);
    const { findings } = await account(repo);
    expect(findings).toMatchObject([{ severity: 'error', commit: repo.hash(), fixable: true, suggestion: user.email }]);
    expect(findings[0].hint).toContain(`git config user.email ${user.email}`);
    expect(await accepts(repo)).toBe(false);
    expect(await mends(repo)).toEqual([{ authorEmail: user.email, committerEmail: user.email }]);
  });

  test("another account's address is an error too", async () => {
    const { repo } = await start();
    repo.git('config', 'user.email', (await gerrit.addUser('Bob Builder')).email);
    commit(repo);
    expect((await account(repo)).status).toBe('failed');
    expect(await accepts(repo)).toBe(false);
  });

  test("any letter case, a second address, and another person's authorship all pass", async () => {
    const { repo, user } = await start();
    await gerrit.api('PUT', `/accounts/${user.id}/emails/second.${user.email}`, { no_confirmation: true });
    for (const email of [user.email.toUpperCase(), `second.${user.email}`]) {
      repo.git('config', 'user.email', email);
      commit(repo);
      commit(repo, '--author', 'Bob Builder <bob@elsewhere.example>');
      expect(await account(repo)).toEqual({ status: 'passed', findings: [] });
      expect(await accepts(repo)).toBe(true);
    }
  });

  test("someone else's patch set below mine is left alone, and their authorship is never mended", async () => {
    const { repo, user, project } = await start();
    const asAdmin = ['-c', `user.name=${ADMIN.name}`, '-c', `user.email=${ADMIN.email}`];
    repo.stage({ theirs: 'x' });
    repo.git(...asAdmin, 'commit', '-q', '--no-verify', '-m', `a: theirs\n\nChange-Id: ${newChangeId()}`);
    expect(await mends(repo)).toEqual([{ committerEmail: user.email }]);
    repo.git('-c', 'credential.helper=', 'push', '-q', gerrit.urlFor(project, ADMIN), 'HEAD:refs/for/main');
    commit(repo);
    expect((await account(repo)).status).toBe('passed');
    expect(await accepts(repo)).toBe(true);
  });

  test('where the project may allow other committers it is a warning, and none once Gerrit has taken one', async () => {
    const { repo, project } = await start();
    await gerrit.grant(project, 'refs/heads/*', 'forgeCommitter', 'global:Registered-Users');
    repo.git('config', 'user.email', 'robot@build.example');
    commit(repo);
    expect((await account(repo)).status).toBe('warned');
    expect(await accepts(repo)).toBe(true);
    commit(repo);
    expect((await account(repo)).status).toBe('passed');
  });
});

test('a wrong author alone is a warning, since Gerrit takes it; history is not judged', async () => {
  const { repo, user } = await contributor();
  commit(repo, '--author', `${user.name} <ann@laptop.local>`);
  expect((await account(repo)).findings).toMatchObject([{ severity: 'warning', fixable: true }]);
  expect(await mends(repo)).toEqual([{ authorEmail: user.email }]);
  expect(await accepts(repo)).toBe(true);
  expect((await account(repo, 'origin/main')).status).toBe('skipped');
});

test('an administrator is told exactly', async () => {
  const { repo, project } = await contributor();
  repo.git('remote', 'set-url', 'origin', gerrit.urlFor(project, ADMIN));
  await gerrit.grant(project, 'refs/heads/*', 'forgeAuthor', 'global:Registered-Users', { action: 'BLOCK' });
  commit(repo, '--author', 'Bob Builder <bob@elsewhere.example>');
  const { findings } = await account(repo);
  expect(findings).toMatchObject([{ severity: 'error', fixable: false, message: expect.stringContaining('bob@') }]);
  expect(await accepts(repo)).toBe(false);
});
