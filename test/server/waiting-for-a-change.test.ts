import { expect } from 'vitest';
import { contributor, gerrit, goContributor, test } from '../support/server-story.ts';
import { newWorld } from '../support/story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';
import { GCR, lines } from '../support/world.ts';

const statusOf = async (repo, ...args) => JSON.parse((await repo.ok('status', '--json', ...args)).stdout);
const follow = async (repo, command, ...args) => {
  expect((await statusOf(repo, ...args)).next).toBe(command);
  return repo.ok(...command.split(' ').slice(1));
};

async function mailed(starting) {
  const story = await starting;
  await story.repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await story.repo.ok('mail');
  return { ...story, change: (await story.changes())[0] };
}

test('an approver is told to start the tests, to wait out a freeze, and to submit', async () => {
  const { repo, change, luci, maintainer } = await mailed(goContributor('approver'));
  await follow(repo, 'gcr mail --trybot');
  await luci.finish(change);
  await gerrit.review(change, { labels: { 'Code-Review': 2 } }, maintainer);
  const hashtags = (edit) => gerrit.api('POST', `/changes/${change._number}/hashtags`, edit, maintainer);
  await hashtags({ add: ['wait-release'] });
  expect(await statusOf(repo)).toMatchObject({
    tests: { state: 'passed' },
    waitingFor: 'freeze',
    unmetRequirements: [{ name: 'No-Wait-Release', meaning: 'the end of the release freeze' }],
  });
  await hashtags({ remove: ['wait-release'] });
  await follow(repo, 'gcr submit');
});

test('a newcomer who runs submit does not lose the approval to an upload', async () => {
  const { repo, change, changes, luci, maintainer } = await mailed(goContributor());
  await luci.finish(change);
  await gerrit.review(change, { labels: { 'Code-Review': 2 } }, maintainer);
  await repo.amend({ 'a/list': lines({ 1: 'one' }) });
  expect((await repo.gcr('submit')).stderr).toContain('you may not submit');
  expect((await changes())[0].current_revision).toBe(change.current_revision);
});

test('on a stack, an approved change waits for its parent, whose step comes first', async () => {
  const { repo, change, changes } = await mailed(contributor());
  await repo.change('b: add more', { 'b/list': lines() }, '--new');
  await follow(repo, `gcr mail ${repo.hash().slice(0, 7)}`);
  await gerrit.approve((await changes())[1]);
  expect(await statusOf(repo)).toMatchObject({ waitingFor: 'parent', others: [{ number: change._number }] });
  await gerrit.review(change, { comments: { 'a/list': [{ line: 1, message: 'Why?', unresolved: true }] } });
  expect((await follow(repo, `gcr comments ${repo.hash('HEAD~').slice(0, 7)}`)).stdout).toContain('Why?');
});

test.for(['http', 'ssh'])('over %s, --watch ends when someone answers, and their text stays text', async (via) => {
  const { repo, change } = await mailed(contributor({ via }));
  const { child, done } = repo.start(process.execPath, [GCR, 'status', '--watch']);
  await new Promise((waiting) => child.stderr.on('data', (text) => text.includes('Waiting') && waiting()));
  await gerrit.review(change, { message: 'Please rebase.\x1b]0;title\x07.' });
  const { status, stdout } = await done;
  expect(status).toBe(0);
  expect(stdout).toContain('New since you last acted:\n  Administrator\n    Please rebase.\\x1b]0;title\\x07.\n');
});

test('a newer patch set leads to sync, and a stopped sync to its end', async () => {
  const { repo, change } = await mailed(contributor());
  await gerrit.editFiles(change, { 'a/list': lines({ 1: 'theirs' }) });
  await repo.amend({ 'a/list': lines({ 1: 'ours' }) });
  expect(await statusOf(repo)).toMatchObject({ relation: 'diverged', next: 'gcr sync' });
  expect((await repo.gcr('sync')).status).toBe(1);
  expect(await statusOf(repo)).toMatchObject({ unfinished: 'sync', uncommitted: { conflicts: ['a/list'] } });
  repo.write({ 'a/list': lines({ 1: 'both' }) });
  await follow(repo, 'gcr sync --continue');
  await follow(repo, 'gcr mail');
});

test('without the server, status shows the local half and --watch fails', async () => {
  const { repo, proxy } = await mailed(contributor({ via: 'proxy' }));
  await proxy.close();
  expect(await statusOf(repo)).toMatchObject({ server: { status: 'unknown' }, commit: repo.hash() });
  expect((await repo.gcr('status', '--watch')).status).toBe(1);
});

test('pending --all adds changes without a branch and those of others that await the user', async () => {
  const { repo, change, project, user } = await mailed(contributor());
  await repo.change('b: add more', { 'b/list': lines() }, 'kept');
  await repo.ok('mail');
  repo.git('branch', '-D', 'work');
  const theirs = await gerrit.api('POST', '/changes/', { project, branch: 'main', subject: 'c: look at this' });
  await gerrit.review(theirs, { reviewers: [{ reviewer: user.username }] });
  const { withoutBranch } = JSON.parse((await repo.ok('pending', '--all', '--json')).stdout);
  expect(withoutBranch.toSorted((a, b) => a.number - b.number)).toMatchObject([
    { number: change._number, own: true, turn: 'reviewers' },
    { number: theirs._number, own: false, next: `gcr comments ${theirs._number}` },
  ]);
  expect((await repo.ok('pending', '--all')).stdout).toMatch(/no branch here\n\+ a: add.*attention\n\+ c: look/s);
  expect((await repo.ok('pending')).stdout).not.toContain('a: add the list');
});

test('pending and status fit 80 columns', async ({ skip }) => {
  skip(!hasTerminal);
  const { repo, changes, maintainer } = await goContributor();
  const message = `a: ${'add '.repeat(17)}it\n\n${'word '.repeat(15)}x`;
  await repo.change(message, { 'a/list': lines() }, 'a-branch-with-a-rather-long-name');
  await repo.ok('mail', '--no-verify');
  const comments = { 'a/list': [{ line: 1, message: 'Why this? '.repeat(20), unresolved: true }] };
  await gerrit.review((await changes())[0], { comments, labels: { 'Code-Review': -1, Hold: 1 } }, maintainer);
  for (const args of [['pending'], ['pending', '-s'], ['status']]) {
    const { screen } = await onTerminal(repo, args);
    expect(screen).toContain('Next: gcr comments');
    expect(screen.split('\n').filter((line) => line.replaceAll('\t', ' '.repeat(8)).length > 80)).toEqual([]);
  }
});

test('prune offers to leave the merged branch, and undo goes back to it', async ({ skip }) => {
  skip(!hasTerminal);
  const { repo, change } = await mailed(contributor({ submitType: 'CHERRY_PICK' }));
  await gerrit.merge(change);
  repo.git('branch', '-D', 'main');
  const before = repo.state();
  expect((await repo.ok('prune')).stderr).toContain("Keeping work: it is checked out; 'gcr prune -y' leaves it");
  await onTerminal(repo, ['prune'], ['Switch to main and delete it?', `n${KEY.enter}`]);
  repo.write({ 'a/list': 'unsaved' });
  expect((await repo.ok('prune', '-y')).stderr).toContain('with uncommitted edits');
  repo.git('checkout', '.');
  expect(repo.state()).toEqual(before);

  await onTerminal(repo, ['prune'], ['Switch to main and delete it?', KEY.enter]);
  expect(repo.git('branch', '--format=%(HEAD)%(refname:short) %(upstream:short)')).toBe('*main origin/main');
  await repo.ok('undo');
  expect(repo.state()).toEqual(before);
  await repo.ok('redo');
  expect([repo.git('branch'), repo.status()]).toEqual(['* main', '']);
});

test.for([
  ['commit', 'gcr change'],
  ['push', 'gcr mail'],
  ['log', 'gcr pending'],
])("git's %s points to %s", async ([typed, meant]) => {
  const { repo } = newWorld().project();
  expect(await repo.gcr(typed, '-m', 'x')).toMatchObject({ status: 2, stderr: expect.stringContaining(`'${meant}'`) });
});

test('on a stack, the advice places edits to lines that no pending commit wrote', async () => {
  const files = { 'a/list': lines(), 'c/list': lines() };
  const { repo, changes } = await contributor({ files });
  await repo.change('a: edit the list', { 'a/list': lines({ 1: 'one' }) }, 'work');
  await repo.change('b: add more', { 'b/list': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const lower = (await changes()).find(({ subject }) => subject.startsWith('a:'));
  const comment = { line: 6, unresolved: true, message: '```suggestion\nsix\n```' };
  await gerrit.review(lower, { comments: { 'a/list': [comment] } });
  const { threads } = JSON.parse((await repo.ok('comments', '--json')).stdout);
  await repo.ok('reply', threads[0].handle, '--apply');
  await follow(repo, 'gcr change -a --absorb');
  expect(`${repo.git('show', 'HEAD~:a/list')}\n`).toBe(lines({ 1: 'one', 6: 'six' }));

  repo.write({ 'c/list': lines({ 3: 'three' }) });
  await follow(repo, 'gcr change -a --into HEAD -q');
  expect(repo.git('show', '--format=', '--name-only', 'HEAD')).toBe('b/list\nc/list');
});

test('a hold has the reason that follows it, and a merge is no news and leads to prune', async () => {
  const { repo, change, luci, maintainer } = await mailed(goContributor());
  await luci.finish(change);
  await gerrit.review(change, { labels: { Hold: 1 } }, maintainer);
  await gerrit.review(change, { message: 'The tree is closed.' }, maintainer);
  expect((await repo.ok('status')).stdout).toContain(
    'Votes: none on Code-Review yet\nOn hold by Mia Maintainer: The tree is closed.',
  );

  await gerrit.review(change, { labels: { Hold: 0, 'Code-Review': 2 } }, maintainer);
  await gerrit.api('POST', `/changes/${change._number}/submit`, {}, maintainer);
  const { stdout } = await repo.ok('status');
  expect(stdout).toContain('Tests: passed on patch set 1\n');
  expect(stdout).not.toContain('successfully');
  await follow(repo, 'gcr sync');
  expect((await repo.ok('status')).stdout).toBe(`Finished: change ${change._number} is merged.\nNext: gcr prune\n`);
  expect(await statusOf(repo)).toMatchObject({ server: { status: 'reached' }, turn: 'nobody', next: 'gcr prune' });
});

test('status takes the name of another branch, and says when a name is no revision', async () => {
  const { repo, change } = await mailed(contributor());
  await repo.amend({ 'a/list': lines({ 1: 'one' }) });
  repo.git('switch', '-q', 'main');
  expect(await statusOf(repo, 'work')).toMatchObject({
    change: { number: change._number },
    next: 'gcr change work && gcr mail',
  });
  expect((await repo.gcr('status', 'wrok')).stderr).toContain('wrok');
});
