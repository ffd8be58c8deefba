import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { hasTerminal, KEY, onTerminal } from '../support/terminal.ts';
import { lines } from '../support/world.ts';

async function reviewed() {
  const { repo, changes } = await contributor();
  await repo.change('a: add the list', { 'a/list': lines() }, 'work');
  await repo.ok('mail');
  const messages = ['Try:\n```suggestion\nline one\n```', 'A typo.', 'Why this?', 'One more thing.'];
  const comments = messages.map((message, at) => ({ line: at + 1, message, unresolved: true }));
  await gerrit.review((await changes())[0], { comments: { 'a/list': comments } });
  const drafts = async () =>
    JSON.parse((await repo.ok('comments', '--all', '--json')).stdout).threads.map(
      ({ draft }) => draft && [draft.message, draft.unresolved],
    );
  return { repo, drafts };
}

/** Waits for the menu of a thread, moves down over the choices in `passed`, and takes the one it ends on. */
function choose(thread, ...passed) {
  return [
    [`Thread ${thread} of 4`, ''],
    ...['Stop here', ...passed.map((name) => `❯ ${name}`)].map((text, at) => [
      text,
      at < passed.length ? KEY.down : KEY.enter,
    ]),
  ];
}

test('an author applies an edit, says Done, writes an answer and skips a thread', async ({ skip }) => {
  skip(!hasTerminal);
  const { repo, drafts } = await reviewed();
  const { status, screen } = await onTerminal(
    repo,
    ['reply'],
    ...choose(1),
    ...choose(2),
    ...choose(3, 'Acknowledged', 'Write an answer'),
    ['Answer:', `It can be nil.${KEY.enter}`],
    ['resolved?', KEY.enter],
    ...choose(4, 'Acknowledged', 'Write an answer', 'Skip'),
  );
  expect(status).toBe(0);
  expect(screen).toContain('    Try:\n    - line 1\n    + line one\n');
  expect(repo.read('a/list')).toBe(lines({ 1: 'line one' }));
  expect(await drafts()).toEqual([['Done', false], ['Done', false], ['It can be nil.', true], undefined]);
});

test('Ctrl-C keeps the replies so far, and tells of the edit that is not in the change yet', async ({ skip }) => {
  skip(!hasTerminal);
  const { repo, drafts } = await reviewed();
  const steps = [...choose(1), ['Thread 2 of 4', ''], ['Stop here', KEY.interrupt]];
  const { status, screen } = await onTerminal(repo, ['reply'], ...steps);
  expect(status).toBe(130);
  expect(screen).toContain("Run 'gcr change -a -q'");
  expect(await drafts()).toEqual([['Done', false], undefined, undefined, undefined]);
});

test('Ctrl-C keeps a half-typed answer for the next walk, and saves no draft of it', async ({ skip }) => {
  skip(!hasTerminal);
  const { repo, drafts } = await reviewed();
  const write = choose(1, 'Done', 'Acknowledged', 'Write an answer');
  const first = await onTerminal(repo, ['reply'], ...write, ['Answer:', 'It can'], ['It can', KEY.interrupt]);
  expect(first.status).toBe(130);
  expect((await drafts())[0]).toBeUndefined();
  const finish = [
    ['Answer:', ''],
    ['It can', ' be nil.'],
    ['be nil.', KEY.enter],
    ['resolved?', KEY.enter],
  ];
  await onTerminal(repo, ['reply'], ...choose(1), ...finish, ['Thread 2 of 4', ''], ['Stop here', KEY.interrupt]);
  expect((await drafts())[0]).toEqual(['It can be nil.', true]);
});
