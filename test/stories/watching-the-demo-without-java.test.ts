import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasGo } from '../support/go-tools.ts';
import { newWorld } from '../support/story.ts';
import { ROOT } from '../support/world.ts';

test('without Java the demo says so, mails twice to a plain repository, and leaves nothing behind', async () => {
  const world = newWorld();
  const [temporary, noJava] = [world.folder('tmp'), world.folder('no-java')];
  const env = { JAVA_HOME: noJava.path, TMPDIR: temporary.path, TEMP: temporary.path };
  // Not through demo.mjs, whose build would take dist/ away from the other tests.
  const args = ['--require', join(ROOT, 'node_modules/tsx/dist/cjs/index.cjs'), join(ROOT, 'scripts/demo/main.ts')];
  const { status, stdout, all } = await world.folder('.').run(process.execPath, args, { env });

  expect(status, all).toBe(0);
  expect(stdout.replaceAll('\n# ', ' ')).toMatch(/needs Java.*the remote is a plain git repository/);
  for (const rule of ['message/prefix', 'bench/run-parallel']) expect(all).toContain(rule);
  expect(all).toContain('cache/filled_test.go was never added');
  if (hasGo) expect(stdout).toContain('+\tb.SetParallelism(4)');
  expect(stdout.match(/^\$ gcr mail$/gm)).toHaveLength(3);
  expect(stdout).toContain('+// Calls to Get do not wait for one another.');
  expect(readdirSync(temporary.path).filter((name) => name.startsWith('gcr-'))).toEqual([]);
});
