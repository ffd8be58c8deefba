// Kills gcr at each of its git calls in turn, and runs it again.
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { newWorld } from '../support/story.ts';
import { lines } from '../support/world.ts';

const GIT = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();

/** Two commits, with staged and unstaged work on top, and an upstream that has moved on. */
async function prepare() {
  const world = newWorld();
  const { repo, upstream } = world.project({ f: lines() });
  repo.stage({
    'a/a.go': 'package a\n\nvar x interface{}\n',
    'go.mod': 'module m\n\ngo 1.24\n',
    f: lines({ 1: 'committed' }),
  });
  await repo.ok('change', '-m', 'a: Add f.', 'work');
  await repo.change('a: add more', { 'a/more': '' }, '--new');
  upstream.commit('f: edit', { f: lines({ 20: 'theirs' }) });
  repo.stage({ f: lines({ 1: 'committed', 6: 'staged' }) });
  repo.write({ f: lines({ 1: 'committed', 6: 'staged', 12: 'unstaged' }) });
  useEditor(world, (text) => text.replace('add more', 'add yet more'));
  return { world, repo };
}

/** What a clone holds, whatever the hashes of its commits. New Change-Ids are random, so they are left out. */
function content(repo, knownIds) {
  const history = repo
    .git('log', '--format=%T %B')
    .replace(/I[0-9a-f]{40}/g, (id) => (knownIds.includes(id) ? id : 'new'));
  const { index, edits, status } = repo.state();
  return { history, index, edits, status, branch: repo.git('rev-parse', '--abbrev-ref', 'HEAD', '@{u}') };
}

const CASES = [
  ['change', ['change', '--into', 'HEAD', '-m', 'a: say it anew']],
  ['change --into', ['change', '--into', 'HEAD~1', '-a', '-q']],
  [
    'change on a new branch',
    ['change', '-m', 'b: add', 'other'],
    (repo) => {
      repo.git('reset', '-q', '--hard');
      repo.stage({ 'b/f': '' });
    },
  ],
  ['sync', ['sync']],
  ['reword', ['reword']],
  ['check --fix', ['check', '--fix', '--offline']],
  ['undo', ['undo'], (repo) => repo.ok('sync')],
];

test.each(CASES)(
  '%s, killed at any git call, is finished by running it again',
  { timeout: 900_000 },
  async (_, args, before = () => {}) => {
    const { world, repo } = await prepare();
    await before(repo);
    const ids = [repo.changeId('work'), repo.changeId('work~1')];
    const [pristine, calls] = [join(world.dir, 'pristine'), join(world.dir, 'calls')];
    cpSync(repo.path, pristine, { recursive: true });
    const start = content(repo, ids);
    await repo.ok(...args);
    const expected = content(repo, ids);
    expect(expected).not.toEqual(start);

    // mkdir counts the calls, even those made side by side. git finishes the fatal call, unless KILL_WHEN=before.
    const killer = world.folder('killer');
    const shim = `n=1; until mkdir "${calls}/$n" 2>/dev/null; do n=$((n+1)); done
    test $n = "$KILL_AT" || exec ${GIT} "$@"
    case "$KILL_WHEN $*" in before*|*cat-file*|*--stdin-paths*) ;; *) ${GIT} "$@" >/dev/null 2>&1 ;; esac; kill -9 $PPID`;
    cpSync(world.script('killing-git', shim), join(killer.path, 'git'));
    for (let at = 1; ; at++) {
      for (const path of [repo.path, calls]) rmSync(path, { recursive: true, force: true, maxRetries: 5 });
      cpSync(pristine, repo.path, { recursive: true });
      world.folder('calls');
      const { signal } = await repo.gcr(...args, {
        env: { KILL_AT: String(at), KILL_WHEN: process.env.KILL_WHEN, PATH: `${killer.path}:${world.env.PATH}` },
      });
      if (!signal) return expect(at).toBeGreaterThan(5);
      const again = await repo.gcr(...args);
      expect({ at, said: again.status === 0 ? '' : again.all, ...content(repo, ids) }).toEqual({
        at,
        said: '',
        ...expected,
      });
      if (args[0] === 'undo') continue;
      // The journal is whole too: undo leads back to the start.
      for (let left = 3; left > 0 && content(repo, ids).history !== start.history; left--) await repo.ok('undo');
      expect({ at, history: content(repo, ids).history }).toEqual({ at, history: start.history });
    }
  },
);
