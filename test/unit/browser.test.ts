import { expect, test } from 'vitest';
import { openInBrowser } from '../../src/system/browser.ts';
import { contextIn } from '../support/context.ts';
import { newWorld } from '../support/story.ts';

test('BROWSER is tried entry by entry, and gets the address as one inert word', async () => {
  const world = newWorld();
  const home = world.folder('home');
  world.env.BROWSER = `missing-browser:false:${world.script('browser', 'printf "%s|" "$@" >"$HOME/opened"')} --url=%s`;
  expect(await openInBrowser(contextIn(home), 'http://127.0.0.1:1/c/a b/+/1?$(x)')).toBe(true);
  await expect.poll(() => home.read('opened')).toBe('--url=http://127.0.0.1:1/c/a%20b/+/1?%24%28x%29|');
  world.env.BROWSER = 'missing-browser';
  expect(await openInBrowser(contextIn(home), 'http://127.0.0.1:1/')).toBe(false);
});

test.each(['file:///tmp/x', '--help', 'javascript:1'])('%s is not opened', async (url) => {
  await expect(openInBrowser(contextIn(newWorld().folder('.')), url)).rejects.toThrow('not a web address');
});
