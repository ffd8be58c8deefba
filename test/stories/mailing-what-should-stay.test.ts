import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';

const PROGRAM = Buffer.from('\x7fELF\x02\x01\x01\0\0\0', 'latin1');
const MARKERS = `${'<'.repeat(7)} ours\n1\n${'='.repeat(7)}\n2\n${'>'.repeat(7)} theirs\n`;

async function refusal({ repo, upstream }, ...args) {
  const { status, stderr } = await repo.gcr('mail', ...args);
  expect([status, upstream.git('for-each-ref', 'refs/for')]).toEqual([1, '']);
  return stderr;
}

test.each(['fixup! a: x', 'squash! a: x', 'amend! a: x', 'a: x\n\nDo Not Mail yet.'])(
  '%j anywhere in the range is refused',
  async (message) => {
    const story = newWorld().project();
    const culprit = story.repo.commit(message, { a: '' });
    story.repo.commit('b: fine', { b: '' });
    expect(await refusal(story, '-no-verify', 'HEAD')).toContain(`cannot mail ${culprit.slice(0, 7)}`);
  },
);

test('an empty commit is refused', async () => {
  const story = newWorld().project();
  story.repo.commit('a: nothing');
  expect(await refusal(story)).toContain('changes no file');
});

test('leftovers, conflict markers and programs are named; binary test data and --allow pass', async () => {
  const story = newWorld().project();
  const { repo } = story;
  const bad = {
    'x~': '',
    'dir/#x#': '',
    'dir/.#x': '',
    '.x.swp': '',
    'x.orig': '',
    'x.rej': '',
    'notes.txt': MARKERS,
    'dir/tool': PROGRAM,
  };
  repo.write(bad);
  chmodSync(join(repo.path, 'dir/tool'), 0o755);
  repo.commit('all: add', { ...bad, 'dir/testdata/tool': PROGRAM, 'title.md': 'Title\n=======\n' });
  const said = await refusal(story, '-no-verify');
  for (const path of Object.keys(bad)) expect(said).toContain(`  ${path}: `);
  expect(said).not.toMatch(/testdata|title/);
  await repo.ok('mail', '-no-verify', ...Object.keys(bad).flatMap((path) => ['--allow', path]));
});

test('staged edits stop the mail unless -f is given', async () => {
  const story = newWorld().project();
  await story.repo.change('a: add', { 'a/f': '' });
  story.repo.stage({ 'a/f': 'forgotten' });
  expect(await refusal(story)).toContain('gcr mail -f');
  expect(await refusal(story, '--fold')).toContain('gcr mail -f --fold');
  await story.repo.ok('mail', '-f');
});

test('a branch that tracks the wrong upstream is refused, with the right one', async () => {
  const story = newWorld().project();
  const { repo, upstream } = story;
  upstream.git('checkout', '-q', '-b', 'stable');
  for (const name of ['x', 'y', 'z']) upstream.commit(`${name}: add`, { [name]: '' });
  repo.git('fetch', '-q');
  repo.git('reset', '-q', '--hard', 'origin/stable');
  repo.commit('a: mine', { a: '' });
  expect(await refusal(story, 'HEAD')).toContain('git branch --set-upstream-to origin/stable');
});

test('text that could pass for an option stays text', async () => {
  const story = newWorld().project();
  await story.repo.change('a: add', { 'a/f': '' });
  expect(await refusal(story, '--', '--output=x')).toContain('does not name a commit');
  expect((await story.repo.gcr('mail', '--label', 'Code-Review+1 submit')).status).toBe(2);
  expect((await story.repo.gcr('mail', '--topic', 'a\nsubmit')).status).toBe(2);
  expect((await story.repo.gcr('change', '--', '--orphan')).stderr).toContain('cannot be a branch name');
});
