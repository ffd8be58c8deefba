// Plays the same stories through git-codereview and gcr, and compares the refs, the messages and what reached Gerrit.
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { ADMIN } from '../support/gerrit.ts';
import { goTool, hasGo } from '../support/go-tools.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { GCR } from '../support/world.ts';

const withGo = test.skipIf(!hasGo && process.env.CI !== 'true');

async function newStage(program) {
  const stage = await contributor({ via: 'proxy', submitType: 'CHERRY_PICK' });
  const { world, repo, project } = stage;
  // Under the original's name, as someone who swaps one for the other would have it.
  symlinkSync(program, join(world.bin, 'git-codereview'));
  await gerrit.grant(project, 'refs/heads/*', 'submit', 'global:Registered-Users');
  const log = [];
  const tool = async (...args) => {
    const result = await repo.run('git', ['codereview', ...args]);
    log.push(`${args[0]} exits ${result.status}`);
    return result;
  };
  const printed = async (...args) => log.push((await tool(...args)).stdout);
  return { ...stage, tool, printed, log };
}

async function outcome({ repo, changes, log, user, project, proxy }) {
  const refs = repo.git('for-each-ref', '--format=%(refname) %(upstream)', 'refs/heads', 'refs/tags').split('\n');
  const history = (ref) =>
    repo.git('log', '--topo-order', '--format=%B', '--name-status', '-p', '-U0', ref, '--', '.', ':!codereview.cfg');
  const all = await changes();
  const onServer = all.map((change) => ({
    ...{
      subject: change.subject,
      status: change.status,
      branch: change.branch,
      topic: change.topic,
      wip: change.work_in_progress,
    },
    hashtags: change.hashtags.toSorted(),
    reviewers: Object.entries(change.reviewers)
      .map(([state, accounts]) => `${state} ${accounts.map(({ name }) => name).sort()}`)
      .sort(),
    votes: Object.entries(change.labels).map(
      ([label, { all = [] }]) => `${label} ${all.map(({ value }) => value).filter(Boolean)}`,
    ),
    messages: Object.values(change.revisions)
      .sort((a, b) => a._number - b._number)
      .map(({ commit }) => commit.message),
  }));
  const local = Object.fromEntries(refs.map((ref) => [ref, history(ref.split(' ')[0])]));
  const head = [repo.git('rev-parse', '--abbrev-ref', 'HEAD'), history('HEAD'), repo.status()];

  // Ids, hashes, numbers and times differ between two runs; which of them are equal must not.
  const ids = [];
  const text = JSON.stringify({ log, local, head, onServer }, null, 1)
    .replace(/I[0-9a-f]{40}/g, (id) => `ID${ids.includes(id) ? ids.indexOf(id) : ids.push(id) - 1}`)
    .replace(
      /https?:[^\s"]*?\/(\d+)(?=[\s\\"])/g,
      (_, number) => `URL${all.findIndex(({ _number }) => _number === Number(number))}`,
    )
    .replace(/2\d{3}-\d\d-\d\d(?: \d\d:\d\d:\d\d)?/g, 'TIME');
  return [user.username, project, proxy.url, repo.path]
    .reduce((result, name) => result.replaceAll(name, 'X'), text)
    .replace(/\b[0-9a-f]{7,40}\b/g, 'HASH');
}

async function addLabels(project, ...labels) {
  for (const label of labels) {
    await gerrit.api('PUT', `/projects/${project}/labels/${label}`, {
      function: 'NoBlock',
      values: { ' 0': 'no', '+1': 'yes' },
    });
    await gerrit.grant(project, 'refs/heads/*', `label-${label}`, 'global:Registered-Users', { min: 0, max: 1 });
  }
}

const STORIES = {
  async 'one change from branch to submit'({ repo, tool, printed, project, changes, log }) {
    await addLabels(project, 'Commit-Queue', 'Auto-Submit');
    repo.stage({ 'a/f': '1\n' });
    await tool('change', '-m', 'a: add f\nIt was missing, see #4321.\n\nFixes #123', 'work');
    await tool('mail', '-r', ADMIN.email, '-topic=t', '-hashtag', 'x,y', '-trybot', '-autosubmit=true', '-wip=false');
    await gerrit.land(project, 'b: add', { b: 'b\n' });
    repo.write({ 'a/f': '2\n' });
    await tool('change', '-a', '-q');
    await tool('sync');
    log.push((await tool('branchpoint')).stdout === `${repo.hash('origin/main')}\n`);
    await printed('mail', '-diff');
    await tool('mail');
    await printed('pending', '-g');
    await tool('submit');
    await gerrit.approve((await changes())[0]);
    await tool('submit');
  },

  async 'a stack'({ repo, world, tool, printed, changes }) {
    await tool('change', 'work');
    for (const name of ['one', 'two', 'three']) {
      repo.stage({ [`a/${name}`]: `${name}\n` });
      await repo.run('git', ['commit', '-m', `a: add ${name}\n\nFixes issue 77`]);
    }
    await tool('change', '-q');
    await tool('mail');
    await tool('mail', '-wip', '-cc', ADMIN.email, 'HEAD~1');
    useEditor(world, (text) => text.replace(/^a: add two/m, 'a: add the second'));
    await tool('reword');
    world.env.GIT_SEQUENCE_EDITOR = "sed -i.old '3s/^pick/drop/'";
    await tool('rebase-work');
    repo.stage({ 'a/staged': '' });
    await tool('mail', 'HEAD');
    await tool('mail', '-f', '-no-verify', 'HEAD');
    repo.git('reset', '-q', '--hard');
    await printed('pending', '-g', '-c');
    await printed('pending', '-l', '-s');
    await tool('pending', '-g', '-s');
    await tool('change', `${(await changes())[1]._number}/1`);
  },

  async 'a short reviewer name from the log'({ repo, tool, project }) {
    await gerrit.land(project, 'b: add', { b: 'b\n' });
    await tool('sync');
    repo.stage({ 'a/f': '' });
    await tool('change', '-m', 'a: add f');
    await tool('mail', '-r', 'admin');
    await tool('mail', '-nonsense');
    await tool('change', 'has.dot');
  },

  async gofmt({ repo, world, tool, printed, log }) {
    await tool('change', 'work');
    repo.stage({ 'a/a.go': 'package  a\n', 'a/b.go': 'package  a\n', 'a/testdata/c.go': 'package  c\n' });
    repo.write({ 'a/b.go': 'package  a\n\nvar  x int\n' });
    await tool('change', '-m', 'a: add files');
    await printed('gofmt', '-l');
    await printed('gofmt');
    log.push(repo.git('diff'), repo.git('diff', '--cached'));
    repo.stage({ 'a/d.go': 'package  a\n' });
    world.env.GIT_GOFMT_HOOK = 'off';
    await tool('change', '-s', '-m', 'a: add files');
  },

  async 'a development branch'({ repo, tool, project, proxy, changes }) {
    await gerrit.api('PUT', `/projects/${project}/config`, { submit_type: 'MERGE_IF_NECESSARY' });
    await gerrit.api('PUT', `/projects/${project}/branches/dev.x`, { revision: 'main' });
    await gerrit.land(
      project,
      '[dev.x] all: start',
      { 'codereview.cfg': `gerrit: ${proxy.url}\nbranch: dev.x\nparent-branch: main\n`, f: 'dev\n' },
      'dev.x',
    );
    await gerrit.land(project, 'f: add', { f: 'main\n' });
    await repo.run('git', ['fetch']);
    await tool('change', 'dev.x');
    await tool('sync-branch');
    repo.stage({ f: 'both\n' });
    await tool('sync-branch', '-continue');
    await tool('mail');
    await gerrit.merge((await changes()).at(-1));
    await tool('sync');
    await tool('change', 'work');
    repo.stage({ 'a/f': '' });
    await tool('change', '-m', 'a: add f');
    await tool('mail');
  },
};

withGo.each(Object.entries(STORIES))('%s comes out the same', async (_, story) => {
  const play = async (program) => {
    const stage = await newStage(program);
    await story(stage);
    return outcome(stage);
  };
  const [original, ours] = await Promise.all([goTool('git-codereview'), GCR].map(play));
  expect(ours).toBe(original);
});

withGo('merging a development branch back gives the same commit and target', async () => {
  const play = async (program) => {
    const { repo, tool, project, proxy, changes } = await newStage(program);
    await gerrit.land(project, 'all: name the branch', { 'codereview.cfg': `gerrit: ${proxy.url}\nbranch: main\n` });
    await gerrit.api('PUT', `/projects/${project}/branches/dev.x`, { revision: 'main' });
    await gerrit.land(
      project,
      '[dev.x] all: start',
      { 'codereview.cfg': `gerrit: ${proxy.url}\nbranch: dev.x\nparent-branch: main\n`, f: 'dev\n' },
      'dev.x',
    );
    await repo.run('git', ['fetch']);
    await tool('change', 'dev.x');
    const statuses = [(await tool('sync-branch', '-merge-back-to-parent')).status];
    const parents = repo.git('log', '-1', '--format=%P') === `${repo.hash('origin/main')} ${repo.hash('origin/dev.x')}`;
    statuses.push((await tool('mail')).status);
    const { branch, subject } = (await changes()).at(-1);
    return {
      statuses,
      parents,
      branch,
      subject: subject.replace(/\(\w+\)/, ''),
      files: repo.git('diff', '--name-only', 'origin/main'),
    };
  };
  const [original, ours] = await Promise.all([goTool('git-codereview'), GCR].map(play));
  expect(ours).toEqual(original);
});

withGo.each(['git-codereview', 'gcr'])('both take turns in one clone, with the hooks of %s', async (first) => {
  const { repo, tool, changes } = await newStage(goTool('git-codereview'));
  const tools = { 'git-codereview': tool, gcr: (...args) => repo.gcr(...args) };
  await tools[first]('change', 'work');
  const hook = repo.read('.git/hooks/commit-msg');
  expect(hook).toContain(`${first} hook-invoke`);
  for (const [round, run] of [tool, tools.gcr, tool, tools.gcr].entries()) {
    repo.stage({ 'a/f': `${round}\n` });
    expect((await run('change', ...(round === 0 ? ['-m', 'a: add f'] : ['-q']))).status).toBe(0);
    expect((await run('mail')).status).toBe(0);
  }
  expect(await changes()).toMatchObject([{ current_revision_number: 4, current_revision: repo.hash('work.mailed') }]);
  expect(repo.read('.git/hooks/commit-msg')).toBe(hook);
});
