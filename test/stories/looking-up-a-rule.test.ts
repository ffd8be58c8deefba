import { expect, test } from 'vitest';
import { loadRules } from '../../src/checks/catalog.ts';
import { newWorld } from '../support/story.ts';

const explain = (...args) =>
  newWorld()
    .folder('anywhere')
    .gcr('explain', ...args);

test('every rule is listed, outside a repository too', async () => {
  const { stdout } = await explain();
  expect(stdout.match(/^\w+\/\S+/gm)).toEqual((await loadRules()).map(({ id }) => id));
});

test('a group lists only its own rules', async () => {
  const { stdout } = await explain('message');
  expect(new Set(stdout.match(/^\w+(?=\/)/gm))).toEqual(new Set(['message']));
});

test('a rule, as copied from a finding, gives its reason, examples and guideline', async () => {
  const { reason, bad, good, guideline } = (await loadRules()).find(({ id }) => id === 'message/prefix');
  const { stdout } = await explain('[Message/Prefix]');
  for (const part of [reason, bad, good, guideline]) expect(stdout).toContain(part);
});

test.each(['message/prefx', 'prefix'])('%s gets a guess', async (typed) => {
  const { status, stderr } = await explain(typed);
  expect(status).toBe(2);
  expect(stderr).toContain('Did you mean message/prefix?');
});
