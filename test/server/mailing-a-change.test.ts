import { expect } from 'vitest';
import { newGitHub } from '../support/github-story.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';

/** A slow upload also shows its progress line. */
const ONLY_THE_TARGET = expect.stringMatching(/^(Uploading\.\.\.\n)?Target branch: main\n$/);

test.each(['http', 'proxy', 'ssh'])('one change gets two patch sets, over %s', async (via) => {
  const { repo, changes } = await contributor({ via });
  const first = await repo.change('a: add a file', { 'a/f': '1\n' }, 'work');
  const created = await repo.ok('mail');
  const [{ _number: number }] = await changes();
  expect(created.stdout).toMatch(new RegExp(`^New change: a: add a file\\n  http.*/${number}\\n$`));

  const second = await repo.amend({ 'a/f': '2\n' });
  expect((await repo.ok('m')).stdout).toMatch(/^Updated: a: add a file/);
  expect((await repo.ok('mail')).stdout).toMatch(/^Up to date/);
  const [change, another] = await changes();
  expect(another).toBeUndefined();
  expect([change.revisions[first]._number, change.revisions[second]._number]).toEqual([1, 2]);
  expect(repo.hash('work.mailed')).toBe(second);
});

test('cla/signed stops the mail until the agreement is signed', async () => {
  const { repo, user, changes } = await contributor({ cla: true });
  await repo.change('a: add a file', { 'a/f': '1\n' });
  expect(await repo.gcr('mail')).toMatchObject({ status: 1, stderr: expect.stringContaining('[cla/signed]') });
  expect((await repo.gcr('mail', '-no-verify')).stderr).toMatch(/not signed the contributor agreement[\s\S]*gcr setup/);
  expect(await changes()).toEqual([]);
  await gerrit.signAgreement(user);
  await repo.ok('mail');
});

test('issue/consensus stops a declined issue, warns of an undecided one and passes an agreed one', async () => {
  const { repo, world, changes } = await contributor();
  const github = await newGitHub(world);
  github.addIssue('golang/go', 101, { state: 'closed', stateReason: 'not_planned' });
  github.addIssue('golang/go', 102, { labels: ['NeedsDecision'] });
  github.addIssue('golang/go', 103, { labels: ['NeedsFix'] });
  const mailFixing = async (number) => {
    await repo.change(`a: add a file\n\nThe file was missing from the package.\n\nFixes #${number}`, {
      'a/f': `${number}\n`,
    });
    return repo.gcr('mail');
  };
  expect(await mailFixing(101)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('error [issue/consensus]'),
  });
  expect(await changes()).toEqual([]);
  expect(await mailFixing(102)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('warning [issue/consensus]'),
  });
  expect(await mailFixing(103)).toMatchObject({ status: 0, stderr: ONLY_THE_TARGET });
});

test('message/prefix stops the mail; --skip, -no-verify and --fix let it go on', async () => {
  const { repo, changes } = await contributor();
  await repo.change('add a file', { 'a/f': '1\n' });
  expect(await repo.gcr('mail')).toMatchObject({ status: 1, stderr: expect.stringContaining('--skip message/prefix') });
  await repo.ok('mail', '--skip', 'message/prefix');
  await repo.amend({ 'a/f': '2\n' });
  await repo.ok('mail', '-no-verify');
  await repo.ok('mail', '--fix');
  expect(await changes()).toMatchObject([{ subject: 'a: add a file', current_revision_number: 3 }]);
});

test('bench/run-parallel stops a hand-rolled benchmark and passes its rewrite', async () => {
  const { repo } = await contributor();
  const file = (imports, body) => ({
    'a/a_test.go': `package a\n\nimport (\n${imports}\t"testing"\n)\n\nfunc BenchmarkGet(b *testing.B) {\n${body}}\n`,
  });
  const workers =
    '\tvar wg sync.WaitGroup\n\tfor w := 0; w < 4; w++ {\n\t\twg.Add(1)\n\t\tgo func() {\n\t\t\tdefer wg.Done()\n\t\t\tfor i := 0; i < b.N/4; i++ {\n\t\t\t\tget()\n\t\t\t}\n\t\t}()\n\t}\n\twg.Wait()\n';
  await repo.change('a: add a benchmark', file('\t"sync"\n', workers));
  expect(await repo.gcr('mail')).toMatchObject({ status: 1, stderr: expect.stringContaining('[bench/run-parallel]') });
  await repo.amend(file('', '\tb.RunParallel(func(pb *testing.PB) {\n\t\tfor pb.Next() {\n\t\t\tget()\n\t\t}\n\t})\n'));
  await repo.ok('mail');
});

test('notes are for first-time contributors', async () => {
  const { repo, user, project } = await contributor();
  await repo.change('a: add a file', { 'a/f': '1\n' });
  expect((await repo.ok('mail')).stderr).toContain('note [');
  await gerrit.merge((await gerrit.changes(project))[0]);
  await repo.ok('sync');
  expect(repo.git('log', '-1', '--format=%ae')).toBe(user.email);
  await repo.change('a: add another', { 'a/g': '1\n' });
  expect((await repo.ok('mail')).stderr).toEqual(ONLY_THE_TARGET);
});

const AWKWARD = 'größe, 100%_a+b ,r=admin,submit %20 ~^:?*[ ..';

test.each([
  ['with the push', false],
  ['with no new commit', true],
])('a topic, hashtag, note, reviewer and state arrive as typed %s', async (_, mailedBefore) => {
  const { repo, project, user } = await contributor();
  // On 3.10 not even an administrator sees a private change.
  const changes = () => gerrit.changes(project, user);
  const reviewer = await gerrit.addUser('Bo Reviewer');
  await repo.change('a: add a file', { 'a/f': '1\n' });
  if (mailedBefore) await repo.ok('mail');
  await repo.ok(
    'mail',
    `-topic=${AWKWARD}`,
    '-hashtag',
    'two words,é+%_',
    '-m',
    `${AWKWARD}\nline two`,
    '-r',
    reviewer.email,
    '-wip',
    '--private',
    '--label',
    'Code-Review+1',
  );
  const [change] = await changes();
  expect(change).toMatchObject({
    topic: AWKWARD,
    status: 'NEW',
    work_in_progress: true,
    is_private: true,
    current_revision_number: 1,
  });
  expect(change.hashtags.sort()).toEqual(['two words', 'é+%_']);
  const notes = [
    ...change.messages.map(({ message }) => message),
    change.revisions[change.current_revision].description,
  ];
  expect(notes.join().replaceAll('\n', ' ')).toContain(`${AWKWARD} line two`);
  expect(change.reviewers.REVIEWER.map(({ email }) => email)).toContain(reviewer.email);
  expect(change.reviewers.REVIEWER.map(({ username }) => username)).not.toContain('admin');
  expect(change.labels['Code-Review'].all.map(({ value }) => value)).toContain(1);

  await repo.ok('mail', '--ready', '--public');
  expect((await changes())[0]).not.toHaveProperty('work_in_progress');
  expect((await changes())[0]).not.toHaveProperty('is_private');
});

test('a short reviewer name is resolved aloud; an ambiguous or unknown one pushes nothing', async () => {
  const { repo, changes, project } = await contributor();
  const [one, two] = await Promise.all([
    gerrit.addUser('Cy One', `${project}-one`),
    gerrit.addUser('Cy Two', `${project}-two`),
  ]);
  await repo.change('a: add a file', { 'a/f': '1\n' });
  const ambiguous = await repo.gcr('mail', '-r', `${project}-`);
  expect(ambiguous.stderr).toMatch(/ambiguous/);
  for (const { email } of [one, two]) expect(ambiguous.stderr).toContain(email);
  expect((await repo.gcr('mail', '-r', 'nobody-at-all')).stderr).toContain("unknown reviewer 'nobody-at-all'");
  expect(await changes()).toEqual([]);
  expect((await repo.ok('mail', '-r', `${project}-o`)).stderr).toContain(`is Cy One <${one.email}>`);
  expect((await changes())[0].reviewers.REVIEWER).toMatchObject([{ email: one.email }]);
});

test("none of the user's git settings changes the result", async () => {
  const { repo, project, changes } = await contributor();
  repo.git('tag', '-a', '-m', 'unpushed', 'v1');
  const settings =
    'push.followTags=true push.recurseSubmodules=check tag.gpgSign=true branch.autoSetupMerge=always pull.rebase=false rebase.autoStash=true rebase.autoSquash=true log.showSignature=true color.ui=always diff.noprefix=true diff.external=false status.showUntrackedFiles=no core.quotePath=true core.autocrlf=true';
  for (const setting of settings.split(' ')) repo.git('config', ...setting.split('='));
  await repo.change('a: add a file', { 'a/é.go': 'package a\r\n' }, 'work');
  await repo.ok('mail');
  await gerrit.land(project, 'b: add', { b: 'b\n' });
  repo.write({ loose: '' });
  await repo.ok('sync');
  await repo.amend({ 'a/é.go': 'package b\r\n' });
  expect((await repo.ok('diff')).stdout).toContain('+++ b/a/é.go\n@@ -1 +1 @@\n-package a\n+package b\n');
  await repo.ok('mail');
  const [{ uncommitted, ...branch }] = JSON.parse((await repo.ok('pending', '--json')).stdout).branches;
  expect(branch).toMatchObject({
    upstream: 'origin/main',
    changes: [{ mailed: true, patchSet: 2, files: ['a/é.go'] }],
  });
  expect(uncommitted.untracked).toEqual(['loose']);
  expect(await changes()).toHaveLength(2);
});

test('a project that uses git-review works with no set-up', async () => {
  const { repo, world, project, user, changes } = await contributor({ via: 'ssh', files: { 'codereview.cfg': null } });
  repo.git('remote', 'set-url', 'origin', gerrit.gitDir(project));
  repo.git('config', 'gitreview.username', user.username);
  repo.write({
    '.gitreview': `[gerrit]\r\nhost=127.0.0.1\r\nport=${gerrit.sshPort}\r\nproject=${project}.git\r\ndefaultbranch=main\r\n`,
  });
  await repo.change('Add a file', { f: '1\n' }, 'work');
  await repo.ok('mail');
  expect(await changes()).toMatchObject([{ subject: 'Add a file' }]);
  expect(world.folder('clone').read('.git/hooks/commit-msg')).toContain('gcr hook');
});

test('a plain clone is recognised as Gerrit on first use', async () => {
  const { repo } = await contributor({ files: { 'codereview.cfg': null } });
  await repo.ok('change', 'work');
  expect(repo.read('.git/hooks/commit-msg')).toContain('gcr hook');
});

test('-n pushes nothing and says what would happen', async () => {
  const { repo, changes } = await contributor();
  repo.commit('a: add a file', { 'a/f': '1\n' });
  const before = repo.state();
  const { stdout, stderr } = await repo.ok('mail', '-n', '-trybot', { env: { GIT_CODEREVIEW_TRYBOT: 'both' } });
  expect(stdout).toBe('Would create: a: add a file\n');
  expect(stderr).toContain('refs/for/main%l=Commit-Queue+1,l=Run-TryBot+1');
  expect([repo.state(), await changes()]).toEqual([before, []]);
});
