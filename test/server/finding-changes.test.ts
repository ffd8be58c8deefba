import { describe, expect } from 'vitest';
import { isSameAccount } from '../../src/model/change.ts';
import { newChangeId } from '../../src/model/message.ts';
import { openProject } from '../../src/services/project/project.ts';
import { answersAsGerrit, connectGerrit, gerritWebUrl } from '../../src/services/server/connection.ts';
import { contextIn } from '../support/context.ts';
import { faults } from '../support/proxy.ts';
import { contributor, gerrit, newProxy, test } from '../support/server-story.ts';

const open = (repo) => openProject(contextIn(repo));
const connect = async (repo) => connectGerrit(await open(repo));

async function upload(repo, count = 1, options = '') {
  const ids = Array.from({ length: count }, newChangeId);
  for (const id of ids) repo.commit(`a: add ${id.slice(0, 5)}\n\nChange-Id: ${id}`, { [id]: id });
  expect((await repo.run('git', ['push', '-q', 'origin', `HEAD:refs/for/main${options}`])).status).toBe(0);
  return ids;
}

describe.each(['http', 'ssh'])('over %s', (via) => {
  test('a change comes with its patch sets, votes and blockers', async () => {
    const { repo, user, project, changes } = await contributor({ via, name: `deep/${via}/${Date.now()}` });
    const [id] = await upload(repo, 1, '%topic=tidy,t=fast');
    const [info] = await changes();
    await gerrit.editFiles(info, { extra: 'x' });
    await gerrit.review(info, { labels: { 'Code-Review': -1 } });

    const server = await connect(repo);
    const [change, ...others] = await server.findChanges([id, newChangeId(), 'x) OR (is:open'], { review: true });
    expect(others).toEqual([]);
    expect(change).toMatchObject({
      ...{ project, branch: 'main', changeId: id, status: 'open', topic: 'tidy', hashtags: ['fast'], wip: false },
      url: `${gerrit.url}/c/${project}/+/${info._number}`,
      patchSets: [{ number: 1, commit: repo.hash() }, { number: 2 }],
      current: { number: 2, kind: 'REWORK', uploader: { username: 'admin' } },
      review: { votes: [{ label: 'Code-Review', value: -1, by: { username: 'admin' } }], blockers: ['Code-Review'] },
    });
    expect(change.review.reviewers).toMatchObject([{ username: 'admin' }]);
    expect(isSameAccount(await server.self(), change.owner)).toBe(true);
    expect((await server.self()).email).toBe(user.email);
    expect(await server.findByNumber([info._number, 99_999_999, -1])).toMatchObject([{ changeId: id }]);

    await gerrit.merge(info);
    expect((await server.refresh(change)).status).toBe('merged');
    expect((await server.rest()).webUrl).toBe(`${gerrit.url}/`);
    expect(gerritWebUrl(await open(repo))).toBe(`${gerrit.url}/`);
  });

  test('1,500 ids are found across pages, a private change among them', async () => {
    const { repo, user } = await contributor({ via });
    const group = await gerrit.api('PUT', `/groups/few-${user.username}`, { members: [user.username] });
    await gerrit.grant('All-Projects', 'GLOBAL_CAPABILITIES', 'queryLimit', group.id, { min: 0, max: 2 });
    const ids = await upload(repo, 5, '%private');
    const asked = [...Array.from({ length: 1495 }, newChangeId), ...ids];
    const found = await (await connect(repo)).findChanges(asked, { review: true });
    expect(found.map((change) => [change.changeId, change.private])).toEqual(ids.map((id) => [id, true]));
  });
});

test('150 ids take one request, and a server with a short limit on URLs still answers', async () => {
  const { repo, proxy } = await contributor({ via: 'proxy' });
  const asked = [...(await upload(repo)), ...Array.from({ length: 149 }, newChangeId)];
  proxy.requests.length = 0;
  expect(await (await connect(repo)).findChanges(asked)).toHaveLength(1);
  expect(proxy.requests).toHaveLength(1);
  proxy.inject(faults.status(414), /^.{4000}/);
  expect(await (await connect(repo)).findChanges(asked)).toHaveLength(1);
});

test.each(['/review/x/PROJECT.git', '/review/x/a/PROJECT/'])('a server under a sub-path is found: %s', async (path) => {
  const { repo, world, user, project } = await contributor({
    name: `team/${Date.now()}`,
    files: { 'codereview.cfg': null },
  });
  const ids = await upload(repo);
  const proxy = await newProxy(gerrit.url, { subPath: '/review/x' });
  const { origin } = new URL(proxy.url);
  gerrit.signIn(world, user, origin);
  repo.git('remote', 'set-url', 'origin', 'https://mirror.invalid/copy');
  repo.git('remote', 'rename', 'origin', 'home');
  repo.git('config', 'remote.home.pushurl', `short:${path.replace('PROJECT', project)}`);
  repo.git('config', `url.${origin}.insteadOf`, 'short:');

  expect(await answersAsGerrit(await open(repo))).toBe(true);
  expect(await (await connect(repo)).findChanges(ids)).toMatchObject([{ project }]);
  proxy.requests.length = 0;
  const again = await connect(repo);
  expect(again.project).toBe(project);
  await again.findChanges(ids);
  expect(proxy.requests).toHaveLength(1);
});

test('over SSH, changes are found though the pages cannot be reached', async () => {
  const { repo } = await contributor({ via: 'ssh' });
  const ids = await upload(repo);
  repo.git('config', 'gcr.gerrit', 'http://127.0.0.1:1');
  const server = await connect(repo);
  const [change] = await server.findChanges(ids, { review: true });
  const message = expect.objectContaining({ kind: 'upload', patchSet: 1 });
  expect(change.review).toEqual({ votes: [], reviewers: [], messages: [message] });
  expect((await server.refresh(change)).current.commit).toBe(repo.hash());
});

test('a remote that is no Gerrit says so when it is asked, not before', async () => {
  const { repo, proxy } = await contributor({ via: 'proxy', files: { 'codereview.cfg': null } });
  proxy.inject(faults.status(404));
  expect(await answersAsGerrit(await open(repo))).toBe(false);
  await expect((await connect(repo)).findChanges([newChangeId()])).rejects.toThrow('did not answer as Gerrit does');
  for (const url of ['git@github.com:golang/go.git', '/some/folder']) {
    repo.git('remote', 'set-url', 'origin', url);
    await expect((await connect(repo)).self()).rejects.toThrow('is not a Gerrit server');
    expect(gerritWebUrl(await open(repo))).toBeUndefined();
  }
});
