import { describe, expect } from 'vitest';
import { Deadline } from '../../src/gerrit/deadline.ts';
import { openProject } from '../../src/services/project/project.ts';
import { askPushAccess } from '../../src/services/server/push-access.ts';
import { contextIn } from '../support/context.ts';
import { AGREEMENTS } from '../support/gerrit.ts';
import { cookieFileFor, faults } from '../support/proxy.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';

async function start(options) {
  const started = await contributor(options);
  started.repo.commit('a: add a', { a: 'a' });
  return started;
}

async function cla(repo) {
  const { stdout, status: exit } = await repo.gcr('check', '--only', 'cla', '--json');
  const { checks, findings } = JSON.parse(stdout);
  return { exit, ...checks.find(({ id }) => id === 'cla'), text: findings.map((one) => one.message + one.hint).join() };
}

describe.each(['http', 'ssh'])('over %s', (via) => {
  test('a project that needs no agreement passes', async () => {
    expect(await cla((await start({ via })).repo)).toMatchObject({ exit: 0, status: 'passed' });
  });

  test('an unsigned account is told where to sign, and passes as soon as it has', async () => {
    const { repo, user } = await start({ via, cla: true });
    repo.git('config', 'gcr.gerrit', gerrit.url);
    const unsigned = await cla(repo);
    expect(unsigned).toMatchObject({ exit: 1, status: 'failed' });
    for (const part of [`${user.name} <${user.email}>`, 'Individual', `${gerrit.url}/settings#Agreements`]) {
      expect(unsigned.text).toContain(part);
    }
    await gerrit.signAgreement(user);
    expect((await cla(repo)).status).toBe('passed');
  });

  test("a company's agreement covers the members of its group", async () => {
    const { repo, user } = await start({ via, cla: true });
    await gerrit.api('PUT', `/groups/${AGREEMENTS.Corporate}/members/${user.id}`);
    expect((await cla(repo)).status).toBe('passed');
  });

  test('having no right to push is not mistaken for a missing agreement', async () => {
    const { repo, project } = await start({ via, cla: true });
    await gerrit.grant(project, 'refs/for/*', 'push', 'global:Registered-Users', { action: 'BLOCK' });
    await gerrit.grant(project, 'refs/*', 'push', 'global:Registered-Users', { action: 'BLOCK' });
    const { status, text } = await cla(repo);
    expect(status).toBe('failed');
    expect(text).toContain('Upload denied');
    expect(text).not.toMatch(/agreement/i);
  });
});

test('a pass is kept for that sign-in alone, and a refusal that is seen later ends it', async () => {
  const { repo, world, user, project, proxy } = await start({ via: 'proxy' });
  await repo.ok('check', '--only', 'cla,account');
  proxy.requests.length = 0;
  await repo.ok('check', '--only', 'cla,account');
  expect(proxy.requests).toEqual([]);

  await gerrit.api('PUT', `/projects/${project}/config`, { use_contributor_agreements: 'TRUE' });
  const signInAs = (who) => world.folder('home').write({ '.gitcookies': cookieFileFor(proxy.url, who) });
  signInAs(await gerrit.addUser('Bob Builder'));
  expect((await cla(repo)).text).toContain('Bob Builder');

  signInAs(user);
  expect((await cla(repo)).status).toBe('passed');
  expect((await askPushAccess(await openProject(contextIn(repo)), new Deadline())).state).toBe('unsigned');
  expect((await cla(repo)).status).toBe('failed');
});

test('a 403 from in front of Gerrit shows its reason', async () => {
  const { repo, proxy } = await start({ via: 'proxy' });
  proxy.inject(
    faults.status(403, { 'content-type': 'text/html' }, '<h1>Sorry</h1><p>Not available in your region</p>'),
  );
  expect((await cla(repo)).text).toContain('Sorry Not available in your region');
});

test.each([
  ['a stall', faults.stall, 'gave no answer'],
  ['resets', faults.reset, 'broke off'],
  ['a login page', faults.loginPage, 'login page'],
  ['503', faults.status(503), 'unavailable'],
  ['a wrong cookie', faults.status(401), 'did not accept the cookie'],
])('%s leaves the answer unknown, which stops nothing', async (_name, fault, reason) => {
  const { repo, proxy } = await start({ via: 'proxy' });
  proxy.inject(fault);
  const { checks } = JSON.parse((await repo.ok('check', '--only', 'cla,account', '--json')).stdout);
  const unknown = { status: 'unknown', reason: expect.stringContaining(reason) };
  expect(checks.slice(0, 2)).toMatchObject([unknown, unknown]);
});

test('a git server that is no Gerrit does not pass', async () => {
  const { repo, proxy } = await start({ via: 'proxy' });
  const ref = `${'1'.repeat(40)} refs/heads/main\0agent=git/2.43\n`;
  proxy.inject(faults.status(200, {}, `00${(ref.length + 4).toString(16)}${ref}0000`), /info\/refs/);
  proxy.inject(faults.status(404));
  expect(await cla(repo)).toMatchObject({ exit: 0, status: 'unknown' });
});
