// Plays random sequences of commands. Every edit is a unique word, and none may ever be lost; nor may a Change-Id.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { useEditor } from '../support/editors.ts';
import { contributor, gerrit, test } from '../support/server-story.ts';

class Player {
  count = 0;
  /** What has been written or committed on the current branch, and so must still be found. */
  words = new Set();
  ids = new Set();
  /** The outcomes met, to show that the sequences reach each of them. */
  seen = new Set();

  constructor(story) {
    Object.assign(this, story);
  }

  async gcr(...args) {
    const result = await this.repo.gcr(...args);
    expect(result.all).not.toContain('bug of its own');
    this.seen.add(`${args[0]} ${result.status}`);
    return result;
  }

  edit(file) {
    const word = `word${++this.count}.`;
    const path = `a/${file}`;
    this.repo.write({ [path]: `${existsSync(join(this.repo.path, path)) ? this.repo.read(path) : ''}${word}\n` });
    this.words.add(word);
  }

  stage() {
    this.repo.git('add', '-A');
  }

  async change(flags) {
    const pending = this.repo.subjects().length;
    const where = pending === 0 ? [] : flags.stack ? ['--new'] : ['--into', `HEAD~${flags.lowest ? pending - 1 : 0}`];
    if (!this.repo.git('diff', '--cached', '--name-only')) return;
    await this.gcr('change', ...where, ...(flags.all ? ['-a'] : []), '-m', `a: take step ${++this.count}`);
  }

  /** Lands a commit upstream, on a file that the user edits or on another, and syncs. */
  async sync({ clash, abort }) {
    const path = clash ? 'a/one' : `b/${++this.count}`;
    this.other.git('pull', '-q');
    this.other.commit('b: move on', { [path]: `${clash ? this.other.read(path) : ''}theirs${++this.count}\n` });
    this.other.git('push', '-q');
    const before = this.repo.state();
    for (
      let result = await this.gcr('sync');
      result.stderr.includes('--continue');
      result = await this.gcr('sync', '--continue')
    ) {
      this.seen.add('conflict');
      if (abort) {
        await this.repo.ok('sync', '--abort');
        return expect(this.repo.state()).toEqual(before);
      }
      this.repo.write({ 'a/one': this.repo.read('a/one').replace(/^[<=>]{7}.*\n/gm, '') });
    }
  }

  async reword() {
    await this.gcr('reword');
  }

  async undo() {
    await this.gcr('undo');
  }

  /** Gets a change on another branch merged, and prunes; the branch in hand must come through whole. */
  async prune() {
    const side = `side${++this.count}`;
    this.repo.git('worktree', 'add', '-q', '-b', side, `../${side}`, 'origin/main');
    const folder = this.world.folder(side);
    await folder.change('c: add', { [`c/${side}`]: '' });
    await folder.ok('mail', '-no-verify');
    await gerrit.merge((await this.changes()).at(-1));
    this.repo.git('worktree', 'remove', `../${side}`);
    expect((await this.gcr('prune')).stdout).toContain(side);
  }

  /** Words are in the files, always. An id is on the branch, or waits in the draft of an undone commit. */
  verify() {
    const files = ['one', 'two'].map((name) => this.repo.read(`a/${name}`)).join();
    for (const word of this.words) expect(files).toContain(word);
    const drafts = join(this.repo.path, '.git/gcr/drafts-1');
    const saved = existsSync(drafts)
      ? readdirSync(drafts).map((name) => this.repo.read(`.git/gcr/drafts-1/${name}/COMMIT_EDITMSG`))
      : [];
    const log = this.repo.git('log', '--format=%B', 'origin/main..HEAD');
    for (const id of this.ids) expect(log + saved.join()).toContain(id);
    const onBranch = log.match(/I[0-9a-f]{40}/g) ?? [];
    expect(new Set(onBranch).size).toBe(this.repo.subjects().length);
    for (const id of onBranch) this.ids.add(id);
  }
}

const flags = (...names) => fc.record(Object.fromEntries(names.map((name) => [name, fc.boolean()])));
const step = (name, weight, argument = fc.constant(undefined)) => ({
  weight,
  arbitrary: fc.tuple(fc.constant(name), argument),
});
const anyStep = fc.oneof(
  step('edit', 5, fc.constantFrom('one', 'two')),
  step('stage', 4),
  step('change', 5, flags('all', 'stack', 'lowest')),
  step('sync', 3, flags('clash', 'abort')),
  step('reword', 1),
  step('prune', 1),
  step('undo', 4),
);

test('no content and no Change-Id is ever lost', { timeout: 900_000 }, async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(fc.array(anyStep, { minLength: 25, maxLength: 25 }), async (steps) => {
      const story = await contributor({ files: { 'a/one': 'start\n', 'a/two': 'start\n' } });
      const player = new Player({ ...story, seen, other: story.world.clone(gerrit.gitDir(story.project), 'other') });
      useEditor(story.world, (text) => text.replaceAll('a: take', 'a: do take'));
      story.repo.git('checkout', '-q', '-b', 'work', 'origin/main');
      for (const [name, argument] of steps) {
        await player[name](argument);
        player.verify();
      }
    }),
    { seed: Number(process.env.SEED ?? 11), numRuns: Number(process.env.RUNS ?? 8), endOnFailure: true },
  );
  expect([...seen]).toEqual(
    expect.arrayContaining(['change 0', 'sync 0', 'conflict', 'reword 0', 'prune 0', 'undo 0']),
  );
});
