// Opens what the first release stored. With the clock fixed, plain git makes the very commits that the files name.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { newWorld } from '../support/story.ts';
import { ROOT } from '../support/world.ts';

const ID = `I${'1'.repeat(40)}`;

async function leftInAConflict() {
  const world = newWorld();
  world.env.GIT_AUTHOR_DATE = world.env.GIT_COMMITTER_DATE = '1797830000 +0000';
  const { repo, upstream } = world.project({}, 'gerrit: on\n');
  repo.git('checkout', '-q', '-b', 'work', 'origin/main');
  repo.commit(`f: add\n\nChange-Id: ${ID}`, { f: '1\n' });
  repo.stage({ f: '2\n' });
  repo.git('commit', '--amend', '--no-edit');
  repo.git('commit', '--amend', '-m', `f: create\n\nChange-Id: ${ID}`);
  upstream.commit('f: clash', { f: 'theirs\n' });
  repo.git('fetch');
  repo.stage({ README: 'staged\n' });
  repo.git('stash', 'create');
  await repo.run('git', ['rebase', '--autostash', '--exec', ': >.git/gcr/sync-replayed', 'origin/main']);
  repo.write({ '.git/index-copy': readFileSync(join(repo.path, '.git/index')) });
  await repo.run('sh', ['-c', 'git add -u && git write-tree'], { env: { GIT_INDEX_FILE: '.git/index-copy' } });

  const [, , refs, ...files] = readFileSync(join(ROOT, 'test/fixtures/first-release.txt'), 'utf8').split(
    /^-- (.*) --\n/m,
  );
  for (const line of refs.trim().split('\n')) repo.git('update-ref', ...line.split(' '));
  while (files.length > 0) repo.write({ [`.git/${files.shift()}`]: files.shift() });
  return { world, repo };
}

test('its stopped sync goes on, and each of its commands is undone', async () => {
  const { repo } = await leftInAConflict();
  repo.write({ f: 'both\n' });
  await repo.ok('sync', '--continue');
  expect([repo.git('show', 'HEAD:f'), repo.status()]).toEqual(['both', 'M  README']);

  await repo.ok('undo');
  expect([repo.read('f'), repo.hash()]).toEqual(['2\n', repo.hash('work.mailed')]);
  expect((await repo.ok('undo')).stdout).toContain('a push cannot be undone');
  expect((await repo.ok('undo')).stdout).not.toContain('staged again');
  expect(repo.subjects()).toEqual(['f: add']);
  expect((await repo.ok('undo')).stdout).toContain('staged again');
  expect(repo.status()).toBe('M  README\nM  f');
  await repo.ok('undo');
  expect([repo.git('branch'), repo.status(), repo.read('f')]).toEqual(['* main', 'M  README\nA  f', '2\n']);
  expect(repo.git('for-each-ref', 'refs/gcr/undo')).toBe('');
});

test('its stopped sync is given up, and its saved message is there', async () => {
  const { world, repo } = await leftInAConflict();
  await repo.ok('sync', '--abort');
  expect([repo.hash(), repo.status(), repo.git('stash', 'list')]).toEqual([repo.hash('work.mailed'), 'M  README', '']);
  useEditor(world, (text) => text);
  await repo.ok('change');
  expect([repo.subjects(), repo.changeId()]).toEqual([['f: typed and refused'], ID]);
});
