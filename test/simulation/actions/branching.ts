// The user moves between clones, branches and downloaded changes.
import { gcr } from '../advice.ts';
import { DETACHED } from '../observe/clone.ts';
import { git } from '../perform.ts';
import type { Scene } from '../scene.ts';
import { type Action, hasPending, hasRoom, isClean, isOnBranch, offers, openChanges, pickChange } from './action.ts';

const newName = ({ mint }: Scene) => `work${mint.step}`;
const otherBranches = ({ here }: Scene) => [...here.branches.keys()].filter((name) => name !== here.head.name);
const canDownload = (scene: Scene) => isClean(scene) && scene.server.changes.length > 0;
const reverted = ({ server }: Scene) =>
  server.changes.filter(({ newest }) => server.changes.some((other) => other.newest.message.includes(newest.hash)));

function pickPatchSet({ random, server }: Scene) {
  const change = random.weighted(server.changes, ({ status }) => (status === 'new' ? 6 : 1));
  const { number, patchSets } = change;
  const patchSet = 1 + random.below(patchSets.length);
  const ref = `refs/changes/${String(number % 100).padStart(2, '0')}/${number}/${patchSet}`;
  return { change, number, patchSet, ref };
}

/** The commands that Gerrit's page offers to copy. */
async function downloadWithGit(scene: Scene) {
  const { change, ref } = pickPatchSet(scene);
  await git(scene, 'fetch', 'origin', ref);
  if (scene.random.chance(0.4) && hasRoom(scene) && !isOnBranch(scene, change))
    return git(scene, 'cherry-pick', 'FETCH_HEAD');
  const { status } = await git(scene, 'checkout', '-b', newName(scene), 'FETCH_HEAD');
  if (status === 0) scene.clone.memory.adopt(scene.head, change, scene.server);
}

async function download(scene: Scene) {
  const { random } = scene;
  const { number, patchSet, ref } = pickPatchSet(scene);
  const name = random.chance(0.75)
    ? String(number)
    : random.pick([`${number}/${patchSet}`, `${number}/${patchSet}`, `${number},${patchSet}`, `cl/${number}`, ref]);
  await gcr(scene, ['change', name]);
  if (scene.head.name === DETACHED && random.chance(0.4)) await git(scene, 'checkout', '-b', newName(scene));
}

export const branching: Record<string, Action> = {
  'new branch': { weight: 2, basic: true, run: (scene) => gcr(scene, ['change', newName(scene)]) },
  'switch branch': {
    weight: 5,
    basic: true,
    when: (scene) => otherBranches(scene).length > 0,
    run(scene) {
      const { random, here } = scene;
      const name = random.weighted(otherBranches(scene), (each) => 1 + 5 * here.branches.get(each)!.pending.length);
      return random.chance(0.5) ? gcr(scene, ['change', name]) : git(scene, 'checkout', name);
    },
  },
  'release branch': {
    weight: 1.5,
    when: ({ head }) => head.name !== 'stable',
    run: (scene) => gcr(scene, ['change', 'stable']),
  },
  'branch from here': {
    weight: 3,
    // git gives such a branch no upstream, so only a mail or a download can have said that it is not for main.
    when: (scene) => hasPending(scene) && (scene.past.target === 'main' || scene.head.name === DETACHED),
    run: (scene) => git(scene, ...(scene.random.chance(0.5) ? ['branch'] : ['checkout', '-b']), newName(scene)),
  },
  download: { weight: 3, when: canDownload, run: download },
  'git download': { weight: 1.5, when: canDownload, run: downloadWithGit },
  'other clone': {
    weight: 4,
    when: (scene) => openChanges(scene).length > 0,
    async run(scene) {
      scene.clone = scene.clones.find((clone) => clone !== scene.clone)!;
      await scene.observe();
      if (!hasPending(scene) && isClean(scene)) await download(scene);
    },
  },
  prune: { weight: 1.5, when: (scene) => otherBranches(scene).length > 0, run: (scene) => gcr(scene, ['prune']) },
  backport: {
    weight: 2,
    when: (scene) => offers(scene, 'backport') && scene.server.changes.length > 0,
    run: (scene) => gcr(scene, ['backport', 'stable', String(pickChange(scene, scene.server.changes).number)]),
  },
  reland: {
    weight: 8,
    when: (scene) => offers(scene, 'reland') && reverted(scene).length > 0,
    run: (scene) => gcr(scene, ['reland', String(pickChange(scene, reverted(scene)).number)]),
  },
};
