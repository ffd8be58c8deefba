import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';
import { lines } from '../support/world.ts';

const SUGGESTED = lines({ 4: 'better' });

async function withSuggestion({ above = async () => {} } = {}) {
  const { repo, changes, user } = await contributor();
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await above(repo);
  await repo.ok('mail', 'HEAD');
  const change = (await changes()).find(({ subject }) => subject === 'a: add the list');
  const comment = { line: 4, unresolved: true, message: 'Try:\n```suggestion\nbetter\n```' };
  await gerrit.review(change, { comments: { 'a/list': [comment] } });
  const thread = async () => JSON.parse((await repo.ok('comments', '--json', '--all')).stdout).threads[0];
  const isPublished = async () => (await thread()).draft === undefined;
  const asUser = (method, path, body?) => gerrit.api(method, `/changes/${change._number}/${path}`, body, user);
  const listOf = async (kind) => (await asUser('GET', kind))['a/list'] ?? [];
  return { repo, isPublished, asUser, listOf, handle: (await thread()).handle };
}

test('a reply waits until its suggested edit is mailed, however it is reworded', async () => {
  const { repo, handle, isPublished } = await withSuggestion();
  await repo.ok('reply', handle, '--apply');
  await repo.ok('reply', handle, '--done', '-m', 'Thanks.');
  expect((await repo.ok('mail')).stderr).toMatch(/stay\s+drafts/);
  await repo.ok('change', '-a', '-q');
  expect((await repo.gcr('reply', '--send')).status).toBe(1);
  expect(await isPublished()).toBe(false);
  await repo.ok('mail');
  expect(await isPublished()).toBe(true);
});

test.each([{ 4: 'my own way' }, { 3: 'line 3\na check' }])(
  'so does a Done for the edit %j by hand, unless it is sent on purpose',
  async (edit) => {
    const { repo, handle, isPublished } = await withSuggestion();
    repo.write({ 'a/list': lines(edit) });
    await repo.ok('reply', handle, '--done');
    await repo.ok('mail');
    expect(await isPublished()).toBe(false);
    await repo.ok('reply', handle, '--done', '--send');
    expect(await isPublished()).toBe(true);
  },
);

test('on a terminal, mail offers to amend with that file alone', async ({ skip }) => {
  if (!hasTerminal) skip();
  const { repo, handle, isPublished } = await withSuggestion();
  await repo.ok('reply', handle, '--apply');
  repo.write({ 'codereview.cfg': `${repo.read('codereview.cfg')}# a note\n` });
  expect((await onTerminal(repo, ['mail'], ['before mailing?', KEY.enter])).status).toBe(0);
  expect([`${repo.git('show', 'work.mailed:a/list')}\n`, repo.status()]).toEqual([SUGGESTED, ' M codereview.cfg']);
  expect(await isPublished()).toBe(true);
});

test('and not with another edit of that file', async ({ skip }) => {
  if (!hasTerminal) skip();
  const { repo, handle, isPublished } = await withSuggestion();
  await repo.ok('reply', handle, '--apply');
  repo.write({ 'a/list': lines({ 4: 'better', 18: 'debug' }) });
  await onTerminal(repo, ['mail'], ['before mailing?', KEY.enter]);
  expect([`${repo.git('show', 'work.mailed:a/list')}\n`, await isPublished()]).toEqual([SUGGESTED, true]);
  expect(repo.read('a/list')).toContain('debug');
});

test('on a stack the edit follows a later rename, and --absorb takes it to its change', async () => {
  const above = async (repo) => {
    repo.git('mv', 'a/list', 'a/renamed');
    await repo.ok('change', '--new', '-m', 'a: rename the list');
  };
  const { repo, handle, isPublished } = await withSuggestion({ above });
  expect((await repo.ok('reply', handle, '--apply')).stderr).toContain('gcr change -a --absorb');
  expect(repo.read('a/renamed')).toBe(SUGGESTED);
  await repo.ok('change', '-a', '--absorb');
  expect(`${repo.git('show', 'HEAD~:a/list')}\n`).toBe(SUGGESTED);
  await repo.ok('mail', 'HEAD');
  expect(await isPublished()).toBe(true);
});

test("a reply on the lower change does not publish a browser's draft on the upper one", async () => {
  const { repo, changes, user } = await contributor();
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [lower, upper] = await changes();
  await gerrit.review(lower, { comments: { 'a/list': [{ line: 4, unresolved: true, message: 'Why?' }] } });
  const draft = { path: 'b/more', line: 1, message: 'half a thou' };
  await gerrit.api('PUT', `/changes/${upper._number}/revisions/1/drafts`, draft, user);
  const [{ handle }] = JSON.parse((await repo.ok('comments', '--json', 'HEAD^')).stdout).threads;
  await repo.ok('reply', handle, '-m', 'Because.');
  await repo.amend({ 'a/list': lines({ 1: 'amended' }) }, '--into', 'HEAD^');
  await repo.ok('mail', 'HEAD');
  const published = async ({ _number }) =>
    Object.values(await gerrit.api('GET', `/changes/${_number}/comments`)).flat();
  expect([await published(lower), await published(upper)]).toMatchObject([[{}, { message: 'Because.' }], []]);
});

test.each([
  ['still waits', false],
  ['was sent from the browser', true],
])("a mail leaves the browser's draft alone when gcr's reply %s", async (_, isSent) => {
  const { repo, changes, user } = await contributor();
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await repo.ok('mail');
  const [change] = await changes();
  await gerrit.review(change, { comments: { 'a/list': [{ line: 4, unresolved: true, message: 'Why?' }] } });
  const [{ handle }] = JSON.parse((await repo.ok('comments', '--json')).stdout).threads;
  await repo.ok('reply', handle, '-m', 'Because.');
  if (isSent) await gerrit.review(change, { drafts: 'PUBLISH_ALL_REVISIONS' }, user);
  const draft = { path: 'a/list', line: 9, message: 'half a thou' };
  await gerrit.api('PUT', `/changes/${change._number}/revisions/1/drafts`, draft, user);
  await repo.amend({ 'a/list': lines({ 1: 'amended' }) });
  await repo.ok('mail');
  const published = (await gerrit.api('GET', `/changes/${change._number}/comments`))['a/list'];
  expect(published.map(({ message }) => message).sort()).toEqual(['Because.', 'Why?']);
});

test('a reply that an earlier release marked with an empty file is sent', async () => {
  const { repo, changes, user } = await contributor();
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await repo.ok('mail');
  const [{ _number }] = await changes();
  await gerrit.api('PUT', `/changes/${_number}/revisions/1/drafts`, { path: 'a/list', line: 9, message: 'Yes.' }, user);
  repo.write({ [`.git/gcr/replies-1/${_number}`]: '' });
  await repo.ok('mail');
  expect(await gerrit.api('GET', `/changes/${_number}/comments`)).toMatchObject({ 'a/list': [{ message: 'Yes.' }] });
});

const texts = (comments) => comments.map(({ message }) => message);

test('a draft from the browser outlives a reply to its thread, and is not sent with it', async () => {
  const { repo, handle, asUser, listOf } = await withSuggestion();
  const [{ id }] = await listOf('comments');
  await asUser('PUT', 'revisions/1/drafts', { path: 'a/list', line: 4, in_reply_to: id, message: 'I wonder whe' });
  expect((await repo.ok('reply', handle, '--ack')).stderr).toContain('stays: I wonder whe');
  await repo.ok('reply', handle, '--done');
  expect((await repo.ok('mail')).stderr).toContain('gcr reply --send');
  expect(texts(await listOf('drafts'))).toEqual(['I wonder whe']);
  expect(texts(await listOf('comments'))).toEqual([expect.stringContaining('Try'), 'Done']);
});

test('a reply that is being reworked in the browser is not sent by a mail', async () => {
  const { repo, handle, asUser, listOf } = await withSuggestion();
  await repo.ok('reply', handle, '--done');
  const [draft] = await listOf('drafts');
  await asUser('PUT', `revisions/1/drafts/${draft.id}`, { ...draft, path: 'a/list', message: 'Done, altho' });
  expect((await repo.ok('mail')).stderr).toContain('gcr reply --send');
  expect(texts(await listOf('drafts'))).toEqual(['Done, altho']);
});

test.each([
  ['edits', SUGGESTED],
  ['adds', lines({ 3: 'line 3\na check' })],
])('a Done for a committed fix that %s a line does not go with a mail that lacks it', async (_, fixed) => {
  const { repo, handle, isPublished } = await withSuggestion();
  repo.git('branch', '--track', 'next', 'origin/main');
  repo.git('update-ref', 'refs/heads/next', 'work');
  await repo.amend({ 'a/list': fixed });
  await repo.ok('reply', handle, '--done');
  repo.git('switch', '-q', 'next');
  await repo.change('b: add another', { b: 'b\n' }, '--new');
  expect((await repo.ok('mail', 'HEAD')).stderr).toMatch(/stay\s+drafts/);
  repo.git('switch', '-q', 'work');
  expect(await isPublished()).toBe(false);
  await repo.ok('mail');
  expect(await isPublished()).toBe(true);
});

test('a Done waits for a fix that is still in a fixup', async () => {
  const { repo, handle } = await withSuggestion();
  repo.stage({ 'a/list': SUGGESTED });
  repo.git('commit', '-q', '--fixup', 'HEAD');
  await repo.ok('reply', handle, '--done');
  expect((await repo.ok('mail', 'HEAD^')).stderr).toMatch(/stay\s+drafts/);
  expect((await repo.ok('mail', '--fold')).all).toMatch(/replies were sent/);
});

const CHECK = 'line 3\na check';

test.each([
  ['near the thread', { 6: 'tidied' }, { 3: CHECK }],
  ['on its line', { 4: 'half way' }, { 4: 'better' }],
  ['on its line, with the fix beside it', { 4: 'half way' }, { 3: CHECK }],
  ['that moves it far down', { 1: 'new\n'.repeat(9), 4: 'half way' }, { 4: 'better' }],
])('a committed edit %s does not hide an uncommitted fix', async (_, committed, fix) => {
  const { repo, handle, isPublished } = await withSuggestion();
  await repo.amend({ 'a/list': lines(committed) });
  repo.write({ 'a/list': lines({ ...committed, ...fix }) });
  await repo.ok('reply', handle, '--done');
  expect((await repo.ok('mail')).stderr).toMatch(/stay\s+drafts/);
  await repo.ok('change', '-a', '-q');
  await repo.ok('mail');
  expect(await isPublished()).toBe(true);
});

test('nor does the edit that an earlier reply spoke for', async () => {
  const { repo, handle } = await withSuggestion();
  await repo.ok('reply', handle, '--apply');
  await repo.ok('change', '-a', '-q');
  repo.write({ 'a/list': lines({ 3: CHECK, 4: 'better' }) });
  await repo.ok('reply', handle, '--done', '-m', 'Done, with a check.');
  expect((await repo.ok('mail')).stderr).toMatch(/stay\s+drafts/);

  repo.git('restore', 'a/list');
  await repo.ok('reply', handle, '--done');
  expect((await repo.ok('mail')).stderr).toContain('replies were sent');
});

test('nor does an edit of the change above, which the reply does not wait for', async () => {
  const above = (repo) => repo.change('a: tidy the list', { 'a/list': lines({ 6: 'tidied' }) }, '--new');
  const { repo, handle, isPublished } = await withSuggestion({ above });
  repo.write({ 'a/list': lines({ 3: CHECK, 6: 'tidied' }) });
  await repo.ok('reply', handle, '--done');
  expect((await repo.ok('mail', 'HEAD')).stderr).toMatch(/stay\s+drafts/);
  await repo.ok('change', '-a', '--absorb');
  await repo.ok('mail', 'HEAD');
  expect(await isPublished()).toBe(true);
});

test('a Done waits for a fix in a renamed file, and not for an edit far from the thread', async () => {
  const { repo, handle, isPublished } = await withSuggestion();
  repo.git('mv', 'a/list', 'a/renamed');
  await repo.ok('change', '-q');
  repo.write({ 'a/renamed': lines({ 4: 'better', 15: 'unrelated' }) });
  await repo.ok('reply', handle, '--done');
  expect((await repo.ok('mail')).stderr).toMatch(/stay\s+drafts/);
  await repo.amend({ 'a/renamed': lines({ 4: 'better still' }) });
  await repo.ok('mail');
  expect(await isPublished()).toBe(true);
});
