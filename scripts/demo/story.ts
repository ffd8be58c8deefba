// A first contribution, from the issue to the merge. Whatever the narration claims is checked.
import { isDeepStrictEqual } from 'node:util';
import { hasGo } from '../../test/support/go-tools.ts';
import type { Folder } from '../../test/support/world.ts';
import { type Reviewer, suggesting } from './reviewer.ts';
import * as sample from './sample.ts';
import type { Stage } from './stage.ts';
import type { Contributor, Venue } from './venue.ts';

const { BENCHMARK, FORGOTTEN, SOURCE } = sample;

function confirm(what: string, actual: unknown, expected: unknown) {
  if (isDeepStrictEqual(actual, expected)) return;
  throw new Error(`${what}: expected ${JSON.stringify(expected)}, found ${JSON.stringify(actual)}`);
}

async function askQuietly(repo: Folder, ...args: string[]) {
  return JSON.parse((await repo.gcr(...args, '--json')).stdout);
}

async function beginBadly(stage: Stage, { repo }: Contributor) {
  await stage.scene('Ask before writing code');
  stage.say(`A newcomer has cloned a small Go project and likes the look of issue 12. Do the maintainers want it
    fixed? (The issue comes from a stand-in for GitHub, on loopback.)`);
  await stage.gcr(repo, ['issue', '12']);
  confirm('the verdict', (await askQuietly(repo, 'issue', '12')).verdict, 'agreed');

  await stage.scene('Make the change');
  await stage.gcr(repo, ['change', 'read-lock']);
  stage.say(`The newcomer edits ${SOURCE}, writes a benchmark in ${BENCHMARK}, and stages both with 'git add'.
    The benchmark's helper, in ${FORGOTTEN}, is overlooked.`);
  repo.write({ [FORGOTTEN]: sample.TEST_HELPER });
  repo.stage({ [SOURCE]: sample.CACHE_WITH_READ_LOCK, [BENCHMARK]: sample.HAND_ROLLED_BENCHMARK });
  await stage.gcr(repo, ['change', '-m', sample.FIRST_MESSAGE]);
}

async function beStopped(stage: Stage, venue: Venue, { repo, signAgreement }: Contributor) {
  await stage.scene('The first mail is stopped');
  stage.say(`The subject is not in Go's form, a file is missing from the commit, and the benchmark starts its own
    goroutines.
    ${signAgreement ? 'Nor has the contributor agreement been signed.' : ''} gcr says so before anyone else has to.`);
  await stage.gcr(repo, ['mail'], 1);
  const { findings } = await askQuietly(repo, 'check');
  const expected = ['message/prefix', 'bench/run-parallel'];
  if (hasGo) expected.push('build/compile');
  if (signAgreement) expected.push('cla/signed');
  const missed = expected.filter((id) => !findings.some(({ rule, severity }) => rule === id && severity === 'error'));
  confirm('the errors that were missed', missed, []);
  confirm(
    'the mention of the forgotten file',
    findings.some(({ hint }) => hint.includes(`git add ${FORGOTTEN}`)),
    true,
  );
  confirm('the patch sets', await venue.patchSets(), []);
}

async function mend(stage: Stage, { repo, signAgreement }: Contributor) {
  await stage.scene('Mend it');
  if (signAgreement) {
    stage.say(`gcr never signs for anyone. The newcomer reads the agreement and signs it in Gerrit's settings; here
      the script does that in their name.`);
    await signAgreement();
  }
  stage.say(`The newcomer runs 'git add ${FORGOTTEN}', and amends the change.`);
  repo.git('add', FORGOTTEN);
  if (!hasGo) {
    stage.say('gcr keeps a rewrite only once it compiles. Go is not installed, so the benchmark is rewritten by hand.');
    repo.stage({ [BENCHMARK]: sample.PARALLEL_BENCHMARK });
  }
  await stage.gcr(repo, ['change', '-q']);
  stage.say('gcr mends the rest. --unsafe lets it rewrite code too, which it compiles first and shows as a diff.');
  await stage.gcr(repo, ['check', '--fix', '--unsafe']);
  const benchmark = repo.git('show', `HEAD:${BENCHMARK}`);
  confirm('the benchmark', benchmark.match(/SetParallelism\(4\)|RunParallel|sync/g), [
    'SetParallelism(4)',
    'RunParallel',
  ]);
  confirm('the subject', repo.message().split('\n')[0], sample.GOOD_SUBJECT);
}

async function answerReview(stage: Stage, reviewer: Reviewer, repo: Folder) {
  await stage.scene('Answer the review');
  stage.say('Demo Reviewer, a scripted account, leaves two comments. One of them suggests an edit.');
  const on = (path: string, text: string) => {
    const lines = repo.read(path).split('\n');
    return { path, line: lines.findIndex((line) => line.includes(text)) + 1 };
  };
  const [change] = await reviewer.changes();
  await reviewer.comment(change, [
    { ...on(SOURCE, sample.FIRST_COMMENT), message: suggesting('Say what callers gain.', sample.BETTER_COMMENT) },
    { ...on(BENCHMARK, 'c.Get('), message: 'Is one key enough?' },
  ]);
  await stage.gcr(repo, ['comments']);
  const { threads } = await askQuietly(repo, 'comments');
  confirm('the files with threads', threads.map(({ path }) => path).sort(), [SOURCE, BENCHMARK]);
  const handleOn = (file: string) => threads.find(({ path }) => path === file).handle;
  stage.say("The newcomer takes the edit and answers the question. (A bare 'gcr reply' would walk the threads.)");
  await stage.gcr(repo, ['reply', handleOn(SOURCE), '--apply']);
  await stage.gcr(repo, ['reply', handleOn(BENCHMARK), '--done', '-m', 'Yes: all keys share one lock.']);
}

async function secondThoughts(stage: Stage, repo: Folder) {
  await stage.scene('Improve it');
  stage.say(`With no reviewer to ask for it, the newcomer thinks of a better comment for ${SOURCE}.`);
  repo.write({ [SOURCE]: repo.read(SOURCE).replace(sample.FIRST_COMMENT, sample.BETTER_COMMENT) });
}

async function land(stage: Stage, reviewer: Reviewer, repo: Folder) {
  await stage.scene('Approved and merged');
  confirm("the reviewer's move", await reviewer.takeTurn((await reviewer.changes())[0]), 'approved');
  stage.say('The replies went out with patch set 2. Both threads are resolved, so Demo Reviewer votes Code-Review+2.');
  await stage.gcr(repo, ['status']);
  stage.say('This project lets authors submit. In Go itself, a maintainer does.');
  await stage.gcr(repo, ['submit']);
  const statuses = (await reviewer.changes()).map(({ status }) => status);
  confirm('the changes', statuses, ['MERGED']);
  confirm('the branch after the merge', repo.hash(), repo.hash('origin/main'));
}

export async function playStory(stage: Stage, venue: Venue) {
  const newcomer = await venue.admit('Demo Newcomer', 'newcomer');
  const { repo } = newcomer;
  const { reviewer } = venue;
  await beginBadly(stage, newcomer);
  await beStopped(stage, venue, newcomer);
  await mend(stage, newcomer);

  await stage.scene('Mail it');
  await stage.gcr(repo, ['mail', ...(reviewer ? ['-r', 'reviewer'] : [])]);
  const first = repo.hash();
  confirm('the patch sets', await venue.patchSets(), [first]);

  await (reviewer ? answerReview(stage, reviewer, repo) : secondThoughts(stage, repo));

  await stage.scene('Mail patch set 2');
  stage.say('A change stays one commit. The newcomer amends it, and looks at what is new before mailing it.');
  await stage.gcr(repo, ['change', '-a', '-q']);
  await stage.gcr(repo, ['diff']);
  await stage.gcr(repo, ['mail']);
  confirm('the patch sets', await venue.patchSets(), [first, repo.hash()]);
  confirm('the Change-Id', repo.changeId() ?? 'none', repo.changeId(first));
  confirm('the better comment', repo.git('show', `HEAD:${SOURCE}`).includes(sample.BETTER_COMMENT), true);

  if (reviewer) await land(stage, reviewer, repo);
  else await stage.gcr(repo, ['pending', '-l']);
}
