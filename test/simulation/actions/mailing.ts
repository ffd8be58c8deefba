// The user sends work and replies to the server.
import { gcr, takeNextStep } from '../advice.ts';
import { gcrOnce, git } from '../perform.ts';
import type { Scene } from '../scene.ts';
import { tokensIn } from '../tokens.ts';
import { type Action, hasPending, hasStack, isClean, isOnBranch, offers, openChanges, pickRevision } from './action.ts';
import { asReviewer, suggestEdit } from './reviewer.ts';

const ownChanges = (scene: Scene) => openChanges(scene).filter((change) => isOnBranch(scene, change));
const isUploaded = ({ server, head }: Scene) => server.changes.some(({ newest }) => newest === head.tip);

function mail(scene: Scene, ...flags: string[]) {
  const revision = scene.random.weighted([[], ['HEAD'], [pickRevision(scene)]], ([name]) => (name ? 3 : 1));
  return gcr(scene, ['mail', ...flags, ...(hasStack(scene) ? revision : [])]);
}

async function answerSuggestion(scene: Scene) {
  const change = scene.random.pick(ownChanges(scene));
  const edit = await suggestEdit(scene, change);
  const { stdout } = await scene.clone.folder.run(process.execPath, [scene.options.gcr, 'comments', '--json']);
  const thread = stdout && JSON.parse(stdout).threads.find((each) => tokensIn(JSON.stringify(each)).has(edit));
  if (!thread) return;
  const [token, applies] = [scene.mint.next('c'), scene.random.chance(0.7)];
  const flags = applies ? ['--apply', '-m', `Done, ${token}.`] : ['-m', `No, ${token}.`];
  const { status } = await gcrOnce(scene, ['reply', thread.handle, ...flags]);
  if (status === 0) scene.clone.memory.replies.push({ number: change.number, token, edit: applies ? edit : undefined });
}

export const mailing: Record<string, Action> = {
  mail: { weight: 24, basic: true, when: (scene) => hasPending(scene) && !isUploaded(scene), run: mail },
  'mail again': { weight: 2, when: hasPending, run: (scene) => mail(scene, '-r', 'admin@example.com') },
  'mail --fold': { weight: 3, when: hasStack, run: (scene) => gcr(scene, ['mail', '--fold']) },
  'git push': {
    weight: 3,
    when: (scene) => hasPending(scene) && !isUploaded(scene),
    run: (scene) => git(scene, 'push', 'origin', `HEAD:refs/for/${scene.past.target}`),
  },
  submit: {
    weight: 3,
    when: (scene) => isClean(scene) && ownChanges(scene).length > 0,
    async run(scene) {
      for (const { number } of ownChanges(scene))
        await asReviewer(scene, `approves ${number}`, (gerrit) => gerrit.approve({ _number: number }));
      await gcr(scene, ['submit', ...(hasStack(scene) ? [pickRevision(scene)] : [])]);
    },
  },
  reply: { weight: 2, when: (scene) => ownChanges(scene).length > 0, run: answerSuggestion },
  'draft in the browser': {
    weight: 1.5,
    when: (scene) => ownChanges(scene).length > 0,
    async run(scene) {
      const { number } = scene.random.pick(ownChanges(scene));
      const draft = { path: '/PATCHSET_LEVEL', message: scene.mint.next('c') };
      await scene.venue.gerrit.api('PUT', `/changes/${number}/revisions/current/drafts`, draft, scene.venue.user);
      scene.note(`in the browser: starts the draft ${draft.message} on ${number}`);
    },
  },
  look: { weight: 1.5, when: hasPending, run: (scene) => gcr(scene, [scene.random.pick(['pending', 'diff'])]) },
  status: { weight: 4, when: (scene) => offers(scene, 'status') && hasPending(scene), run: takeNextStep },
};
