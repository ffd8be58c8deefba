// What Bun and Deno do otherwise than Node is substituted; the logic is what is tested.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { converse } from '../../src/system/conversation.ts';
import { contextIn } from '../support/context.ts';
import { newWorld } from '../support/story.ts';
import { ROOT } from '../support/world.ts';

vi.mock('node:child_process', async (original) => {
  const real = await original();
  const spawn = (...args) => {
    const child = real.spawn(...args);
    for (const pipe of child.stdio) Object.assign(pipe, { ref: undefined, unref: undefined });
    return child;
  };
  return { ...real, spawn };
});

test("a program is asked twice over pipes that, like Bun's, have no ref or unref", async () => {
  const context = contextIn(newWorld().folder('work'));
  const cat = converse(context, 'cat', [], {}, (start) => start.indexOf('\n') + 1 || undefined);
  expect(String(await cat.ask(['one']))).toBe('one\n');
  expect(String(await cat.ask(['two']))).toBe('two\n');
});

test('the package says that it is CommonJS, without which Deno refuses it', () => {
  expect(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).type).toBe('commonjs');
});
