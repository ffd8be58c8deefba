import { expect, test } from 'vitest';
import { inspector } from '../../src/services/checking/messages.ts';
import { scopeOf, selectCommits } from '../../src/services/checking/scope.ts';
import { suggestPrefix } from '../../src/services/message/prefix.ts';
import { openProject } from '../../src/services/project/project.ts';
import { contextIn } from '../support/context.ts';
import { CHANGE_ID } from '../support/messages.ts';
import { newWorld } from '../support/story.ts';

test('only the commits with a fault get a new message', async () => {
  const { repo } = newWorld().project();
  repo.commit('html: add a parser', { 'html/a.go': '1' });
  const faulty = repo.commit(`Fixed the parser.\n\ncloses 12\n\n${CHANGE_ID}`, { 'html/a.go': '2' });
  repo.commit('fixup! Fixed the parser.', { 'html/a.go': '3' });
  const project = await openProject(contextIn(repo));
  const mends = await inspector.mend(await scopeOf(project, await selectCommits(project, undefined), {}));
  expect([...mends]).toEqual([[faulty, { message: `html: fix the parser\n\nFixes golang/go#12\n\n${CHANGE_ID}\n` }]]);
});

test('a message file keeps its comments, and is mended once', async () => {
  const { repo } = newWorld().project();
  repo.stage({ 'html/a.go': '1' });
  const project = await openProject(contextIn(repo));
  const mend = async (text) =>
    (await inspector.mend(await scopeOf(project, { kind: 'message', text }, {}))).get('')?.message;
  const mended = await mend('Fix the parser\n# On branch main\n');
  expect(mended).toBe('html: fix the parser\n\n# On branch main\n');
  expect(await mend(mended)).toBeUndefined();
});

test('a generic project gets a prefix suggested only once its history has them', async () => {
  const { repo } = newWorld().project({}, '');
  const suggestion = async () => suggestPrefix(await openProject(contextIn(repo)), ['lib/web/b.c']);
  repo.commit('Add the server', { 'lib/web/a.c': '1' });
  expect(await suggestion()).toBeUndefined();
  repo.commit('web: listen', { 'lib/web/a.c': '2' });
  expect(await suggestion()).toBe('web');
});
