// The reviewer, who is also a maintainer, acts on the server.
import type { Gerrit } from '../../support/gerrit.ts';
import { FILES, fileOf, withToken } from '../content.ts';
import type { Change } from '../observe/server.ts';
import type { Scene } from '../scene.ts';
import { tokensIn } from '../tokens.ts';
import { type Action, openChanges, paragraph, pickChange, subjectFor } from './action.ts';

/** Gerrit may turn the reviewer down, as for a conflict. */
export async function asReviewer<T>(scene: Scene, what: string, call: (gerrit: Gerrit) => Promise<T>) {
  scene.note(`reviewer: ${what}`);
  const result = await call(scene.venue.gerrit).catch((error) => {
    const refusal = /: (409|422|400) (.*)/.exec(error.message);
    if (!refusal) throw error;
    scene.note(`  Gerrit refuses: ${refusal[2]}`);
  });
  await scene.observe();
  return result;
}

/** A file of that commit, with one more token or with one replaced. */
async function edited(scene: Scene, hash: string, replaceable = new Set<string>()) {
  const slot = scene.slot();
  const file = fileOf(slot);
  const text = await scene.fileAt(hash, file);
  const old = [...tokensIn(text)].find((token) => replaceable.has(token) && scene.random.chance(0.5));
  const token = scene.mint.next('t', old);
  return old
    ? { file, text: text.replace(old, token), what: `replaces ${old} by ${token}` }
    : { file, text: withToken(text, slot, token), what: `writes ${token} in slot ${slot}` };
}

/** Straight into the server's repository, as a push past review would: one process instead of five requests. */
export async function landUpstream(scene: Scene, branch: string) {
  const { hash } = scene.server.branches.get(branch)!;
  const { file, text, what } = await edited(scene, hash);
  const data = (content: string) => `data ${content.length}\n${content}\n`;
  const input =
    `commit refs/heads/${branch}\ncommitter Bo <bo@example.com> now\n${data(subjectFor(scene))}` +
    `from ${hash}\nM 644 inline ${file}\n${data(text)}`;
  const args = ['--git-dir', scene.project.gitDir, 'fast-import', '--quiet', '--date-format=now'];
  const { status, stderr } = await scene.clone.folder.run('git', args, { input });
  if (status !== 0) throw new Error(stderr);
  scene.note(`upstream: a commit on ${branch} ${what}`);
  await scene.observe();
}

/** Returns the suggested token. */
export async function suggestEdit(scene: Scene, { number, newest }: Change) {
  const texts = await Promise.all(FILES.map((file) => scene.fileAt(newest.hash, file)));
  const touched = FILES.filter((_, at) => [...tokensIn(texts[at])].some((token) => newest.adds.has(token)));
  const [path, token] = [scene.random.pick(touched) ?? FILES[0], scene.mint.next('t')];
  // Away from the slots, since gcr takes any rewrite of the lines in question for the author's way of doing it.
  const line = 1 + texts[FILES.indexOf(path)].split('\n').findIndex((text) => text.endsWith('.3'));
  const range = { start_line: line, start_character: 0, end_line: line, end_character: 0 };
  const fix = { description: 'Add a line', replacements: [{ path, range, replacement: `${token}\n` }] };
  const comment = { line, message: `Please add ${token}.`, unresolved: true, fix_suggestions: [fix] };
  await asReviewer(scene, `suggests ${token} in ${path} of ${number}`, (gerrit) =>
    gerrit.review({ _number: number }, { comments: { [path]: [comment] } }),
  );
  return token;
}

async function editChange(scene: Scene, { number, newest }: Change) {
  const { file, text, what } = await edited(scene, newest.hash, newest.adds);
  await asReviewer(scene, `${what} in ${number}`, (gerrit) => gerrit.editFiles({ _number: number }, { [file]: text }));
}

const post = (scene: Scene, what: string, { number }: Change, path: string, body = {}) =>
  asReviewer(scene, what, (gerrit) => gerrit.api('POST', `/changes/${number}/${path}`, body));

export const merge = (scene: Scene, { number }: Pick<Change, 'number'>) =>
  asReviewer(scene, `merges ${number}`, (gerrit) => gerrit.merge({ _number: number }));

const otherBranch = ({ branch }: Change) => (branch === 'main' ? 'stable' : 'main');

/** An action on one of the changes that `fits`. */
function onChange(weight: number, fits: (change: Change, scene: Scene) => boolean, run): Action {
  const candidates = (scene: Scene) => scene.server.changes.filter((change) => fits(change, scene));
  return {
    weight,
    when: (scene) => candidates(scene).length > 0,
    run: (scene) => run(scene, pickChange(scene, candidates(scene))),
  };
}

const isOpen = ({ status }: Change) => status === 'new';
const isPlain = ({ newest }: Change) => newest.parents.length === 1;
const isAtBottom = (change: Change, { server }: Scene) =>
  isOpen(change) && server.branches.get(change.branch)!.history.has(change.newest.parents[0]);
const isOutdated = (change: Change, { server }: Scene) =>
  isOpen(change) && !change.newest.history.has(server.branches.get(change.branch)!);

export const reviewer: Record<string, Action> = {
  upstream: {
    weight: 6,
    basic: true,
    run: (scene) => landUpstream(scene, scene.random.chance(0.8) ? scene.past.target : 'main'),
  },
  'reviewer edits': { ...onChange(7, isOpen, editChange), basic: true },
  'reviewer rewords': onChange(2, isOpen, (scene: Scene, { number, newest }: Change) => {
    const text = paragraph(scene);
    const message = newest.message.replace('\n\n', `\n\n${text}\n\n`);
    return asReviewer(scene, `adds "${text}" to ${number}`, (gerrit) =>
      gerrit.api('PUT', `/changes/${number}/message`, { message }),
    );
  }),
  'reviewer rebases': onChange(7, isOutdated, (scene, change) =>
    post(scene, `rebases ${change.number}`, change, 'rebase'),
  ),
  'reviewer merges': onChange(6, isAtBottom, merge),
  'reviewer moves': onChange(1.5, isOpen, (scene, change) =>
    post(scene, `moves ${change.number} to ${otherBranch(change)}`, change, 'move', {
      destination_branch: otherBranch(change),
    }),
  ),
  'reviewer abandons': onChange(1.5, isOpen, (scene, change) =>
    post(scene, `abandons ${change.number}`, change, 'abandon'),
  ),
  'reviewer reverts': onChange(
    6,
    (change, { server }) =>
      change.status === 'merged' &&
      !server.changes.some(({ newest }) => newest.message.includes(change.newest.hash)) &&
      isPlain(change) &&
      [...change.newest.adds].some((token) => server.branches.get(change.branch)!.tree.has(token)),
    async (scene, change) => {
      const revert = await post(scene, `reverts ${change.number}`, change, 'revert');
      if (revert) await merge(scene, { number: revert._number });
    },
  ),
  'reviewer backports': onChange(
    2,
    (change, { server }) =>
      isPlain(change) && change.branch === 'main' && server.changes.filter(({ id }) => id === change.id).length === 1,
    async (scene, change) => {
      const body = { destination: 'stable', message: change.newest.message };
      const copy = await post(scene, `backports ${change.number}`, change, 'revisions/current/cherrypick', body);
      if (copy) scene.note(`  which opens ${copy._number} on stable`);
    },
  ),
  'reviewer opens a change': {
    weight: 1,
    when: (scene) => openChanges(scene).length < 4,
    async run(scene) {
      const body = { project: scene.project.name, branch: 'main', subject: subjectFor(scene) };
      await asReviewer(scene, 'opens a change', (gerrit) => gerrit.api('POST', '/changes/', body));
      await editChange(scene, scene.server.changes.at(-1)!);
    },
  },
};
