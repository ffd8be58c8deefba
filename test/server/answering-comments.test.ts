import { existsSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { faults } from '../support/proxy.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

const range = (start_line, start_character, end_line, end_character) => ({
  start_line,
  start_character,
  end_line,
  end_character,
});
const fix = (...replacements) => ({
  line: 1,
  message: 'See the fix.',
  fix_suggestions: [{ description: 'fix', replacements }],
});

async function reviewed(comments, via = 'http') {
  const story = await contributor({ via });
  const { repo } = story;
  await repo.change('a: add the list', { 'a/list': lines(), 'a/other': 'one two\n' }, 'work');
  await repo.ok('mail');
  const [change] = await story.changes();
  await gerrit.review(change, {
    comments: { 'a/list': comments.map((comment) => ({ unresolved: true, ...comment })) },
  });
  const threads = async (...args) => JSON.parse((await repo.ok('comments', '--json', ...args)).stdout).threads;
  return { ...story, change, threads, handle: (await threads())[0].handle };
}

test('a thread follows its line through a later patch set, a rename and unsaved edits', async () => {
  const { repo, threads, handle } = await reviewed([
    { line: 10, message: 'Here.' },
    { line: 18, message: 'There.' },
  ]);
  repo.git('mv', 'a/list', 'a/renamed list');
  await repo.amend({ 'a/renamed list': `top\n${lines()}` });
  await repo.ok('mail');
  repo.write({ 'a/renamed list': `top\nmore\n${lines({ 18: 'edited' })}` });
  expect(await threads()).toMatchObject([
    { handle, path: 'a/renamed list', line: 12, code: ['line 10'], outdated: false },
    { line: 20, outdated: true },
  ]);
});

test('a structured edit may touch several files, and keeps CRLF', async () => {
  const { repo, handle } = await reviewed([
    fix(
      { path: 'a/list', range: range(2, 5, 3, 4), replacement: 'two\nthird' },
      { path: 'a/other', range: range(1, 4, 1, 7), replacement: '2' },
    ),
  ]);
  repo.write({ 'a/list': lines().replaceAll('\n', '\r\n') });
  await repo.ok('reply', handle, '--apply');
  expect(repo.read('a/list')).toBe(lines({ 2: 'line two', 3: 'third 3' }).replaceAll('\n', '\r\n'));
  expect(repo.read('a/other')).toBe('one 2\n');
});

test('an edit is refused whole if its lines have changed', async () => {
  const { repo, handle, threads } = await reviewed([
    fix(
      { path: 'a/other', range: range(1, 0, 1, 3), replacement: '1' },
      { path: 'a/list', range: range(4, 0, 4, 4), replacement: 'x' },
    ),
  ]);
  repo.write({ 'a/list': lines({ 4: 'mine' }) });
  expect((await repo.gcr('reply', handle, '--apply')).stderr).toContain('have changed since');
  expect(repo.status()).toBe(' M a/list');
  expect((await threads())[0].draft).toBeUndefined();
});

test.each(['../outside', '.git/hooks/post-commit', '.GIT/config', '/tmp/outside'])(
  'an edit never writes to %s',
  async (path) => {
    const { repo, world, handle } = await reviewed([fix({ path, range: range(1, 0, 1, 0), replacement: 'x' })]);
    expect((await repo.gcr('reply', handle, '--apply')).stderr).toContain('is not a file of the work tree');
    expect([existsSync(join(world.dir, 'outside')), existsSync(join(repo.path, '.git/hooks/post-commit'))]).toEqual([
      false,
      false,
    ]);
  },
);

test('an edit never follows a link out of the work tree', async () => {
  const { repo, world, handle } = await reviewed([{ line: 1, message: '```suggestion\nx\n```' }]);
  renameSync(join(repo.path, 'a'), join(world.dir, 'elsewhere'));
  symlinkSync(join(world.dir, 'elsewhere'), join(repo.path, 'a'));
  expect((await repo.gcr('reply', handle, '--apply')).status).toBe(1);
  expect(world.folder('elsewhere').read('list')).toBe(lines());
});

test('escape sequences in a comment never reach the terminal', async () => {
  const message = 'red \x1b[31m title \x1b]0;x\x07 csi \x9b2J back\rover \u202e';
  const { repo, threads } = await reviewed([{ line: 1, message }]);
  for (const flags of [[], ['--json']]) {
    const { all } = await repo.ok('comments', ...flags);
    for (const character of '\x1b\x07\x9b\r\u202e') expect(all).not.toContain(character);
  }
  expect((await threads())[0].comments[0].message).toBe(message);
});

test('a write whose reply was lost is not repeated', async () => {
  const { repo, proxy, handle, threads, changes } = await reviewed([{ line: 1, message: 'Why?' }], 'proxy');
  proxy.inject(faults.loseReply, /^(?:PUT|POST) \/a\/changes/);
  await repo.ok('reply', handle, '-m', 'Because.');
  await repo.ok('reply', '--send', '-m', 'Please look again.');
  await repo.ok('abandon');
  expect((await threads())[0].comments).toHaveLength(2);
  const [change] = await changes();
  expect(change.status).toBe('ABANDONED');
  expect(change.messages.filter(({ message }) => message.includes('look again'))).toHaveLength(1);
  expect(proxy.requests.filter(({ method, url }) => method !== 'GET' && url.includes('/changes/'))).toHaveLength(3);
});

test("mail sends gcr's replies even with no new commit, but not a browser's drafts unasked", async () => {
  const { repo, change, user, handle, threads } = await reviewed([{ line: 1, message: 'Why?' }]);
  const [
    {
      comments: [parent],
    },
  ] = await threads();
  await gerrit.api(
    'PUT',
    `/changes/${change._number}/revisions/1/drafts`,
    { path: 'a/list', line: 1, in_reply_to: parent.id, message: 'half a thou' },
    user,
  );
  expect((await repo.ok('mail')).stderr).toContain('gcr reply --send');
  expect((await repo.ok('reply', handle, '--done')).stderr).toContain('half a thou');
  await repo.ok('mail');
  expect(await threads()).toMatchObject([
    { unresolved: false, comments: [{}, { message: 'Done' }], draft: { message: 'half a thou' } },
  ]);
});

test("the first release's mark, an empty file, still lets a change's drafts go", async () => {
  const { repo, change, handle, threads } = await reviewed([{ line: 1, message: 'Why?' }]);
  await repo.ok('reply', handle, '--ack');
  rmSync(join(repo.path, '.git/gcr'), { recursive: true });
  repo.write({ [`.git/gcr/replies-1/${change._number}`]: '' });
  await repo.ok('mail');
  expect(await threads()).toEqual([]);
});

test('without a terminal, reply names its flags, and web prints and opens the URL', async () => {
  const { repo, world, change, project } = await reviewed([{ line: 1, message: 'Why?' }]);
  expect(await repo.gcr('reply')).toMatchObject({ status: 2, stderr: expect.stringContaining('--done') });
  const BROWSER = world.script('browser', `echo "$1" > "${world.dir}/opened"`);
  const url = `${gerrit.url}/c/${project}/+/${change._number}\n`;
  expect((await repo.ok('web', { env: { BROWSER } })).stdout).toBe(url);
  expect(world.folder('.').read('opened')).toBe(url);
});
