import { expect } from 'vitest';
import { contributor, gerrit, test } from '../support/server-story.ts';
import { lines } from '../support/world.ts';

test('three rounds of review reach a merge, with only gcr on the contributor side', async () => {
  const { repo, project, changes } = await contributor();
  const reviewer = await gerrit.addUser('Bo Reviewer');
  await gerrit.grant(project, 'refs/heads/*', 'label-Code-Review', 'global:Registered-Users', { min: -2, max: 2 });
  await gerrit.grant(project, 'refs/heads/*', 'submit', 'global:Registered-Users');
  const threads = async (...args) => JSON.parse((await repo.ok('comments', '--json', ...args)).stdout).threads;
  const turn = async () => JSON.parse((await repo.ok('pending', '--json')).stdout).branches[0].changes[0];

  await repo.change('a: add the list\n\nIt was mising.', { 'a/list': lines() }, 'work');
  expect(await turn()).toMatchObject({ turn: 'yours', next: 'gcr mail' });
  await repo.ok('mail', '-r', reviewer.email);
  expect(await turn()).toMatchObject({ turn: 'reviewers', blockers: ['Code-Review'] });
  const [change] = await changes();

  // Round 1: a suggested edit, a question, and remarks on the message and on the whole.
  const open = (message, line?) => ({ line, message, unresolved: true });
  await gerrit.review(
    change,
    {
      labels: { 'Code-Review': -1 },
      comments: {
        'a/list': [open('Try:\n```suggestion\nline five\n```', 5), open('Why this?', 15)],
        '/COMMIT_MSG': [open('Typo.', 9)],
        '/PATCHSET_LEVEL': [open('Thanks.')],
      },
    },
    reviewer,
  );
  expect(await turn()).toMatchObject({ turn: 'yours', next: 'gcr comments', unresolved: 4, votes: [{ value: -1 }] });
  repo.write({ 'a/list': `heading\n${lines()}` });
  const [whole, typo, suggestion, question] = await threads();
  expect([whole.path, typo.code, suggestion.line, question.line]).toEqual([
    '/PATCHSET_LEVEL',
    ['It was mising.'],
    6,
    16,
  ]);
  expect((await repo.ok('comments')).stdout).toMatch(
    /Code-Review -1 Bo Reviewer[\s\S]*a\/list:16: .*\n {2}\| line 15\n {2}Bo Reviewer:\n {4}Why this\?/,
  );

  await repo.ok('reply', suggestion.handle, '--apply');
  await repo.ok('reply', typo.handle, whole.handle, '--done');
  expect(repo.read('a/list')).toBe(`heading\n${lines({ 5: 'line five' })}`);
  await repo.ok('change', '-a', '-m', 'a: add the list\n\nIt was missing.');
  expect((await repo.ok('diff')).stdout).toMatch(/-It was mising.\n\+It was missing.[\s\S]*\+line five/);
  expect((await repo.ok('mail')).stderr).toContain('1 unanswered thread');
  expect((await threads()).map(({ handle }) => handle)).toEqual([question.handle]);

  // Round 2: an answer alone, then the reviewer edits the change while the contributor does too.
  const messagesBefore = (await changes())[0].messages.length;
  await repo.ok('reply', question.handle, '-m', 'It is needed.');
  await repo.ok('reply', '--send');
  expect((await changes())[0].messages).toHaveLength(messagesBefore + 1);
  expect(await threads()).toMatchObject([
    { unresolved: true, comments: [{}, { message: 'It is needed.', patchSet: 1 }] },
  ]);
  expect(await turn()).toMatchObject({ turn: 'reviewers' });
  await gerrit.editFiles(change, { 'a/list': `heading\n${lines({ 5: 'line five', 20: 'the end' })}` }, reviewer);
  await gerrit.land(project, 'b: unrelated', { b: 'noise\n' });
  await repo.amend({ 'a/list': `heading\n${lines({ 5: 'line five', 10: 'line ten' })}` });
  expect((await repo.gcr('mail')).stderr).toContain('Bo Reviewer uploaded patch set 3');
  await repo.ok('sync');
  await repo.ok('reply', question.handle, '--ack');
  await repo.ok('mail');
  const between = (await repo.ok('diff', '3', '4')).stdout;
  expect(between).toContain('+line ten');
  expect(between).not.toMatch(/noise|\+the end/);

  // Round 3: approval.
  expect((await repo.gcr('submit')).stderr).toContain('still needs: Code-Review');
  await gerrit.review(change, { labels: { 'Code-Review': 2 } }, reviewer);
  expect(await turn()).toMatchObject({ turn: 'yours', next: 'gcr submit' });
  await repo.ok('submit');
  expect((await changes())[0].status).toBe('MERGED');
  expect(repo.subjects()).toEqual([]);
  expect(repo.read('a/list')).toBe(`heading\n${lines({ 5: 'line five', 10: 'line ten', 20: 'the end' })}`);
});
