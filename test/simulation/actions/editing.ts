// The user edits files and messages, and commits.
import { gcr } from '../advice.ts';
import { FILES } from '../content.ts';
import { editorAdding } from '../editors.ts';
import { git } from '../perform.ts';
import type { Scene } from '../scene.ts';
import { tokensIn } from '../tokens.ts';
import { type Action, hasPending, hasRoom, hasStack, messageFor, offers, paragraph, pickRevision } from './action.ts';

/** Adds a line, or now and then overwrites one. */
function edit(scene: Scene) {
  const { random, mint, clone } = scene;
  const file = random.pick(FILES);
  const text = clone.folder.read(file);
  const old = random.pick([...tokensIn(text)]);
  if (!old || random.chance(0.75)) return scene.edit();
  const token = mint.next('t', old);
  clone.folder.write({ [file]: text.replace(`${old}\n`, `${token}\n`) });
  scene.note(`${clone.name}: replaces ${old} by ${token} in ${file}`);
}

const into = (scene: Scene) => (hasStack(scene) ? ['--into', pickRevision(scene)] : []);

async function commitWithGcr(scene: Scene, ...flags: string[]) {
  edit(scene);
  await gcr(scene, ['change', '-a', ...(hasPending(scene) ? ['--new'] : []), '-m', messageFor(scene), ...flags]);
  if (hasPending(scene) && scene.random.chance(0.4)) await gcr(scene, ['mail', 'HEAD']);
}

export const editing: Record<string, Action> = {
  commit: { weight: 30, basic: true, when: (scene) => !hasPending(scene), run: commitWithGcr },
  stack: { weight: 6, basic: true, when: (scene) => hasPending(scene) && hasRoom(scene), run: commitWithGcr },
  amend: {
    weight: 12,
    basic: true,
    when: hasPending,
    run(scene) {
      edit(scene);
      return gcr(scene, ['change', '-a', '-q', ...into(scene)]);
    },
  },
  'commit in paragraphs': { weight: 0.5, when: hasRoom, run: (scene) => commitWithGcr(scene, '-m', paragraph(scene)) },
  'commit what is staged': {
    weight: 1,
    run: (scene) => gcr(scene, ['change', ...into(scene), '-m', messageFor(scene)]),
  },
  absorb: {
    weight: 3,
    when: (scene) => hasPending(scene) && offers(scene, '--absorb'),
    run(scene) {
      edit(scene);
      edit(scene);
      return gcr(scene, ['change', '-a', '--absorb']);
    },
  },
  reword: {
    weight: 3,
    when: hasPending,
    run(scene) {
      const text = scene.random.chance(0.15) ? 'DO NOT SUBMIT' : paragraph(scene);
      scene.note(`in the editor: adds "${text}"`);
      return gcr(scene, ['reword', pickRevision(scene)], editorAdding(text));
    },
  },
  'new id': { weight: 0.5, when: hasPending, run: (scene) => gcr(scene, ['change', '-q', '--new-id', ...into(scene)]) },
  'leave an edit': {
    weight: 3,
    async run(scene) {
      edit(scene);
      if (scene.random.chance(0.5)) await git(scene, 'add', '-u');
      if (scene.random.chance(0.3)) edit(scene);
      await scene.observe();
    },
  },
  'add a file': {
    weight: 1,
    async run(scene) {
      const token = scene.mint.next('t');
      const file = `new-${scene.mint.step}.txt`;
      scene.clone.folder.write({ [file]: `${token}\n` });
      scene.note(`${scene.clone.name}: writes ${token} in ${file}`);
      await (scene.random.chance(0.6) ? git(scene, 'add', file) : scene.observe());
    },
  },
  'git commit': {
    weight: 3,
    when: hasRoom,
    run(scene) {
      edit(scene);
      return git(scene, 'commit', '-a', ...(scene.random.chance(0.4) ? ['-n'] : []), '-m', messageFor(scene));
    },
  },
  'git commit --amend': {
    weight: 4,
    when: hasPending,
    run(scene) {
      edit(scene);
      const message = scene.random.chance(0.2) ? ['-m', messageFor(scene)] : ['--no-edit'];
      return git(scene, 'commit', '-a', '--amend', ...message);
    },
  },
  'git commit --fixup': {
    weight: 2,
    when: (scene) => hasPending(scene) && hasRoom(scene),
    async run(scene) {
      edit(scene);
      await git(scene, 'commit', '-a', '--fixup', pickRevision(scene));
      const way = scene.random.pick(['gcr', 'gcr', 'git', 'later']);
      const base = scene.head.pending[0].parents[0].hash.slice(0, 10);
      if (way === 'gcr') await gcr(scene, ['mail', '--fold']);
      if (way === 'git') await git(scene, 'rebase', '-i', '--autosquash', base);
    },
  },
};
