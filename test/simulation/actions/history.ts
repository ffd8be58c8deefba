// The user catches up, goes back, and rearranges commits.
import { gcr } from '../advice.ts';
import { sed } from '../editors.ts';
import { Violation } from '../oracle/act.ts';
import { gcrOnce, git } from '../perform.ts';
import type { Scene } from '../scene.ts';
import { isInFile } from '../tokens.ts';
import {
  type Action,
  hasPending,
  hasRoom,
  hasStack,
  isClean,
  isOnBranch,
  messageFor,
  offers,
  pickRevision,
} from './action.ts';

const isPlain = (scene: Scene) => isClean(scene) && hasPending(scene) && scene.head.tip.parents.length === 1;
const upstream = ({ past }: Scene) => `origin/${past.target}`;
const hasUpstream = ({ here, past }: Scene) => here.fetched.has(past.target);
const isBehind = ({ head, past, server }: Scene) => !head.tip.history.has(server.branches.get(past.target)!);
const hasNews = (scene: Scene) =>
  isBehind(scene) ||
  scene.server.changes.some(
    (change) => isOnBranch(scene, change) && !scene.past.tips.some(({ history }) => history.has(change.newest)),
  );

/** Other branches' commits, and changes that have landed, where this branch lacks their edits. */
function pickable({ here, head }: Scene) {
  const local = [...here.branches.values()].flatMap(({ pending }) => pending);
  const landed = [...here.fetched.values()].flatMap(({ history }) => [...history]);
  return [...new Set([...local, ...landed])].filter(
    ({ id, adds, parents }) =>
      id &&
      parents.length === 1 &&
      [...adds].some((token) => isInFile(token) && !head.tip.tree.has(token)) &&
      !head.pending.some((commit) => commit.id === id),
  );
}

/** Local branches with other work for the same branch of the server. */
const mergeable = ({ here, head, clone, past }: Scene) =>
  [...here.branches.values()].filter(
    ({ name, pending }) =>
      clone.memory.of(name).target === past.target &&
      pending.length > 0 &&
      !pending.some(({ id }) => head.pending.some((commit) => commit.id === id)),
  );

function describe({ here }: Scene) {
  const tips = [...here.branches.values()].map(({ name, tip }) => `${name} at ${tip.hash}`);
  return `on ${here.head.name}, ${tips}, with ${[...here.files].sort()}`;
}

async function undoAndRedo(scene: Scene) {
  const before = describe(scene);
  await gcrOnce(scene, ['undo']);
  if (describe(scene) === before) return;
  await gcrOnce(scene, ['redo']);
  if (describe(scene) !== before) throw new Violation('incompleteRedo', `it was ${before}; it is ${describe(scene)}`);
}

const TODO_EDITS = {
  'swaps the first two commits': '1{h;d;};2G',
  'drops the first commit': '1s/^pick/drop/',
  'folds the second commit into the first': '2s/^pick/fixup/',
  'stops at the first commit': '1s/^pick/edit/',
};

export const history: Record<string, Action> = {
  sync: { weight: 20, basic: true, when: hasNews, run: (scene) => gcr(scene, ['sync']) },
  'sync anyway': { weight: 2, basic: true, run: (scene) => gcr(scene, ['sync']) },
  'sync --drop': {
    weight: 1,
    when: (scene) => hasStack(scene) && offers(scene, '--drop'),
    run: (scene) => gcr(scene, ['sync', '--drop', pickRevision(scene)]),
  },
  undo: { weight: 5, run: (scene) => gcr(scene, ['undo']) },
  redo: { weight: 1.5, when: (scene) => offers(scene, 'redo'), run: (scene) => gcr(scene, ['redo']) },
  'undo and redo': { weight: 2, when: (scene) => offers(scene, 'redo'), run: undoAndRedo },
  'rebase-work': {
    weight: 3,
    when: (scene) => isClean(scene) && hasStack(scene),
    run(scene) {
      const [what, script] = scene.random.pick(Object.entries(TODO_EDITS));
      scene.note(`in the editor: ${what}`);
      return gcr(scene, ['rebase-work'], { GIT_SEQUENCE_EDITOR: sed(script) });
    },
  },
  'git reset': {
    weight: 2,
    when: ({ past }) => past.tips.length > 1,
    run: (scene) => git(scene, 'reset', '--keep', scene.random.pick(scene.past.tips.slice(-4, -1)).hash.slice(0, 10)),
  },
  'commit again': {
    weight: 1,
    when: isPlain,
    async run(scene) {
      await git(scene, 'reset', '--soft', 'HEAD^');
      await git(scene, 'commit', '-m', messageFor(scene));
    },
  },
  split: {
    weight: 3,
    when: (scene) => isPlain(scene) && hasRoom(scene) && [...scene.head.tip.adds].filter(isInFile).length > 1,
    async run(scene) {
      const { output } = await scene.run('git', ['diff', '--name-only', 'HEAD^']);
      const files = output.trim().split('\n');
      if (files.length < 2) return;
      await git(scene, 'reset', 'HEAD^', '--', files[0]);
      await git(scene, 'commit', '--amend', '--no-edit');
      await git(scene, 'add', files[0]);
      await git(scene, 'commit', '-m', messageFor(scene));
    },
  },
  'git cherry-pick': {
    weight: 3,
    when: (scene) => isClean(scene) && hasRoom(scene) && pickable(scene).length > 0,
    run: (scene) => git(scene, 'cherry-pick', scene.random.pick(pickable(scene)).hash.slice(0, 10)),
  },
  'git pull': {
    weight: 4,
    when: (scene) => isClean(scene) && hasUpstream(scene) && isBehind(scene),
    async run(scene) {
      await git(scene, 'fetch');
      await git(scene, scene.random.pick(['merge', 'rebase']), upstream(scene));
    },
  },
  'git merge': {
    weight: 1,
    when: (scene) => isClean(scene) && hasPending(scene) && mergeable(scene).length > 0,
    run: (scene) => git(scene, 'merge', scene.random.pick(mergeable(scene)).name),
  },
  'git fetch': { weight: 1, when: isBehind, run: (scene) => git(scene, 'fetch') },
  'git stash': { weight: 3, when: (scene) => !isClean(scene), run: (scene) => git(scene, 'stash') },
};
