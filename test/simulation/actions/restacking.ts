// The user keeps one change on two branches, and lets one branch's version take the place of the other's.
import { gcr } from '../advice.ts';
import { DETACHED } from '../observe/clone.ts';
import { git } from '../perform.ts';
import type { Scene } from '../scene.ts';
import { type Action, isClean } from './action.ts';

/** Branches for the same server branch whose top commit is another version of one of this branch's. */
const twins = ({ here, head, clone, past }: Scene) =>
  [...here.branches.values()].flatMap((branch) => {
    const own = head.pending.find(({ id }) => id && id === branch.tip.id);
    const isPlain = [...head.pending, ...branch.pending].every(({ parents }) => parents.length === 1);
    const isAlike = branch.pending.includes(branch.tip) && clone.memory.of(branch.name).target === past.target;
    return own && own !== branch.tip && isPlain && isAlike ? [{ branch, own }] : [];
  });

async function swap(scene: Scene) {
  const { random, head, clone } = scene;
  const { branch, own } = random.pick(twins(scene));
  const replaced = head.pending.filter((commit) => own.history.has(commit));
  if (head.name !== DETACHED && own === head.tip && random.chance(0.4))
    await git(scene, 'checkout', '-B', head.name, branch.name);
  else await git(scene, 'rebase', '--onto', branch.name, own.hash.slice(0, 10));
  if (!scene.head.tip.history.has(branch.tip)) return;
  clone.memory.swap(scene.head, replaced, branch.name, scene.server);
  if (random.chance(0.5)) await gcr(scene, ['mail', 'HEAD']);
}

export const restacking: Record<string, Action> = {
  'swap in another version': { weight: 10, when: (scene) => isClean(scene) && twins(scene).length > 0, run: swap },
};
