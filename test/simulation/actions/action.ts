import type { Change } from '../observe/server.ts';
import type { Scene } from '../scene.ts';

export interface Action {
  /** How likely it is, beside the others that are possible. */
  weight: number;
  /** Always part of a sequence's repertoire; the others are in about half. */
  basic?: boolean;
  when?(scene: Scene): unknown;
  run(scene: Scene): Promise<unknown>;
}

export const hasPending = ({ head }: Scene) => head.pending.length > 0;
export const hasStack = ({ head }: Scene) => head.pending.length > 1;
export const isClean = ({ here }: Scene) => !here.dirty;
export const hasRoom = ({ head }: Scene) => head.pending.length < 4;
export const openChanges = ({ server }: Scene) => server.changes.filter(({ status }) => status === 'new');
export const isOnBranch = ({ head }: Scene, { id }: Change) => head.pending.some((commit) => commit.id === id);

/** Whether the gcr under test has this command or flag. */
export const offers = ({ options }: Scene, word: string) => options.help.includes(`  ${word} `);

/** Mostly a change of the branch in hand, where it matters soonest. */
export const pickChange = (scene: Scene, changes: Change[]) =>
  scene.random.weighted(changes, (change) => (isOnBranch(scene, change) ? 5 : 1));

/** Names one of the pending commits that lie in a row under HEAD. */
export function pickRevision({ head, random }: Scene) {
  let depth = 0;
  for (let commit = head.tip; head.pending.includes(commit); commit = commit.parents[0]) depth++;
  const back = random.below(depth);
  return back === 0 ? 'HEAD' : `HEAD~${back}`;
}

export const subjectFor = ({ mint }: Scene) => `all: do the work of step ${mint.step}`;
export const paragraph = ({ mint }: Scene) => `This is about ${mint.next('m')}.`;
export const messageFor = (scene: Scene) => `${subjectFor(scene)}\n\n${paragraph(scene)}`;
