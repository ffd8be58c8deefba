import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';
import { lines } from '../support/world.ts';

/** A stack with one thread, and a draft from the browser on that thread and on the other change. */
async function withBrowserDrafts() {
  const { repo, changes, user } = await contributor();
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await repo.change('b: add more', { 'b/more': 'more\n' }, '--new');
  await repo.ok('mail', 'HEAD');
  const [lower, upper] = await changes();
  await gerrit.review(lower, { comments: { 'a/list': [{ line: 4, unresolved: true, message: 'Why?' }] } });
  const [{ handle, comments }] = JSON.parse((await repo.ok('comments', '--json')).stdout).threads;
  const save = ({ _number }, draft) => gerrit.api('PUT', `/changes/${_number}/revisions/1/drafts`, draft, user);
  await save(lower, { path: 'a/list', line: 4, in_reply_to: comments[0].id, message: 'I wonder whe' });
  await save(upper, { path: 'b/more', line: 1, message: 'half a thou' });
  const texts = async (kind) => {
    const lists = [lower, upper].map(({ _number }) =>
      gerrit.api('GET', `/changes/${_number}/${kind}`, undefined, user),
    );
    const all = (await Promise.all(lists)).flatMap((byPath) => Object.values(byPath).flat());
    return all.map(({ message }) => message).sort();
  };
  return { repo, handle, texts };
}

test("with a handle, --send leaves the browser's drafts, and says so", async () => {
  const { repo, handle, texts } = await withBrowserDrafts();
  const { stdout, stderr } = await repo.ok('reply', handle, '-m', 'Because.', '--send');
  expect(await texts('comments')).toEqual(['Because.', 'Why?']);
  expect(await texts('drafts')).toEqual(['I wonder whe', 'half a thou']);
  expect(stdout).toContain('Sent 1 reply');
  expect(stderr.match(/1 draft written elsewhere/g)).toHaveLength(2);
});

test("a bare --send publishes the browser's drafts too, and shows each", async () => {
  const { repo, handle, texts } = await withBrowserDrafts();
  await repo.ok('reply', handle, '-m', 'Because.');
  const { stderr } = await repo.ok('reply', '--send');
  expect(stderr).toMatch(/a\/list:4: I wonder whe.*b\/more:1: half a thou/s);
  expect(stderr).not.toContain('Because.');
  expect(await texts('drafts')).toEqual([]);
});

test('on a terminal it asks first, and after a No sends only its own', async ({ skip }) => {
  skip(!hasTerminal);
  const { repo, handle, texts } = await withBrowserDrafts();
  await repo.ok('reply', handle, '-m', 'Because.');
  await onTerminal(repo, ['reply', '--send', '-m', 'Look again.'], ['too?', KEY.enter]);
  expect(await texts('drafts')).toEqual(['I wonder whe', 'half a thou']);
  await onTerminal(repo, ['reply', '--send'], ['too?', `y${KEY.enter}`]);
  expect(await texts('drafts')).toEqual([]);
});

test('a reply does not resolve what the reviewer has added to the thread since', async () => {
  const { repo, changes } = await contributor();
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await repo.ok('mail');
  const [change] = await changes();
  const comment = (more) => gerrit.review(change, { comments: { 'a/list': [{ line: 4, unresolved: true, ...more }] } });
  await comment({ message: 'A nit.' });
  const [{ handle, comments }] = JSON.parse((await repo.ok('comments', '--json')).stdout).threads;
  await repo.ok('reply', handle, '--ack');
  await comment({ message: 'Wait, this leaks.', in_reply_to: comments[0].id });
  const unresolved = async () => (await changes())[0].unresolved_comment_count;
  expect((await repo.ok('mail')).stderr).toMatch(/stay drafts.*Wait, this leaks/s);
  expect([(await repo.gcr('reply', '--send')).status, await unresolved()]).toEqual([1, 1]);
  await repo.ok('reply', handle, '--done');
  expect((await repo.ok('mail')).stderr).toContain('replies were sent');
  expect(await unresolved()).toBe(0);
});

test('a Done that was written before its fix waits until the fix is in the change', async () => {
  const { repo, handle, texts } = await withBrowserDrafts();
  await repo.ok('reply', handle, '--done');
  repo.write({ 'a/list': lines({ 4: 'fixed' }) });
  expect((await repo.ok('mail', 'HEAD')).stderr).toContain('stay drafts');
  expect(await texts('comments')).toEqual(['Why?']);
  await repo.ok('change', '-a', '--absorb');
  await repo.ok('mail', 'HEAD');
  expect(await texts('comments')).toEqual(['Done', 'Why?']);
});

test.each([
  [false, ['Why?']],
  [true, ['Done', 'Why?']],
])(
  'a fix that went into the upper change holds a Done on the lower, unless mailed there (%s)',
  async (isMailed, sent) => {
    const { repo, handle, texts } = await withBrowserDrafts();
    await repo.amend({ 'a/list': lines({ 4: 'fixed' }) }, '--into', 'HEAD');
    if (isMailed) await repo.ok('mail', 'HEAD');
    await repo.ok('reply', handle, '--done');
    await repo.ok('mail', 'HEAD');
    expect(await texts('comments')).toEqual(sent);
  },
);

test('with no new patch set, a Done waits for an uncommitted edit anywhere in its file', async () => {
  const { repo, handle, texts } = await withBrowserDrafts();
  repo.write({ 'a/list': lines({ 18: 'fixed' }) });
  await repo.ok('reply', handle, '--done');
  expect((await repo.ok('mail', 'HEAD')).stderr).toContain('stay drafts');
  expect(await texts('comments')).toEqual(['Why?']);
});

test('--send does not publish a Done whose fix is committed and not mailed', async () => {
  const { repo, handle, texts } = await withBrowserDrafts();
  await repo.amend({ 'a/list': lines({ 4: 'fixed' }) }, '--into', 'HEAD^');
  await repo.ok('reply', handle, '--done');
  expect([(await repo.gcr('reply', '--send')).status, await texts('comments')]).toEqual([1, ['Why?']]);
  await repo.ok('mail', 'HEAD');
  expect(await texts('comments')).toEqual(['Done', 'Why?']);
});

test("a message, or -y on a terminal, leaves the browser's drafts", async ({ skip }) => {
  if (!hasTerminal) skip();
  const { repo, texts } = await withBrowserDrafts();
  await repo.ok('reply', '--send', '-m', 'Please look again.');
  await onTerminal(repo, ['reply', '--send', '-y']);
  expect(await texts('drafts')).toEqual(['I wonder whe', 'half a thou']);
});
