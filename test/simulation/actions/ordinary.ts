// An ordinary day: one branch, with one change or a stack, on a project where others' work lands and nothing conflicts.
import { gcrOnce } from '../perform.ts';
import type { Scene } from '../scene.ts';
import { type Action, hasPending, hasRoom, hasStack, messageFor, offers, pickRevision } from './action.ts';
import { landUpstream, merge } from './reviewer.ts';

const hasMerged = ({ head, server }: Scene) =>
  head.pending.some((commit) => server.changes.some(({ id, status }) => id === commit.id && status === 'merged'));

/** The user syncs once a change has been merged. */
const canWork = (scene: Scene) => hasPending(scene) && !hasMerged(scene);

const mergeable = ({ head, server }: Scene) =>
  server.changes.find(({ status, newest }) => status === 'new' && newest === head.pending[0]);

function commit(scene: Scene, ...flags: string[]) {
  scene.edit();
  return gcrOnce(scene, ['change', '-a', ...flags]);
}

export const ordinary: Record<string, Action> = {
  commit: {
    weight: 20,
    when: (scene) => !hasPending(scene),
    async run(scene) {
      if (scene.head.name === 'main') await gcrOnce(scene, ['change', 'work']);
      await commit(scene, '-m', messageFor(scene));
    },
  },
  stack: {
    weight: 2,
    when: (scene) => canWork(scene) && hasRoom(scene),
    run: (scene) => commit(scene, '--new', '-m', messageFor(scene)),
  },
  amend: {
    weight: 6,
    when: canWork,
    run: (scene) => commit(scene, '-q', ...(hasStack(scene) ? ['--into', pickRevision(scene)] : [])),
  },
  mail: {
    weight: 6,
    when: canWork,
    run: (scene) => gcrOnce(scene, ['mail', ...(hasStack(scene) ? [pickRevision(scene)] : [])]),
  },
  sync: { weight: 4, run: (scene) => gcrOnce(scene, ['sync']) },
  status: {
    weight: 1,
    when: (scene) => offers(scene, 'status') && hasPending(scene),
    run: (scene) => gcrOnce(scene, ['status']),
  },
  upstream: { weight: 3, run: (scene) => landUpstream(scene, 'main') },
  'reviewer merges': { weight: 2, when: mergeable, run: (scene) => merge(scene, mergeable(scene)!) },
};
