// Measures `gcr issue` on real threads: serves them as GitHub would, and runs the built CLI on each.
// Usage: npm run build && npm run measure-issues -- THREADS.jsonl [OWNERS.go]. docs/issues.md gives the format.
import { readFileSync } from 'node:fs';
import { judgeIssue } from '../src/checks/issue/verdict.ts';
import { startGitHub } from '../test/support/github-server.ts';
import { World } from '../test/support/world.ts';

const ACTIONS = { agreed: 'go', undecided: 'wait', declined: 'stop', duplicate: 'stop', 'already-fixed': 'stop' };
/** Fewer words than this, less @names, are a cc or a thank-you. */
const REMARK_WORDS = 4;

function labelsAlone({ repo, state, labels = [] }) {
  if (state === 'closed') return 'stop';
  return ACTIONS[judgeIssue({ ref: { repo }, open: true, labels }, []).verdict];
}

/** The numbers, from 1, of the comments in which the team said something. */
function teamRemarks({ comments, team }) {
  const isRemark = ({ by, body }) =>
    team.includes(by.login) && body.split(/\s+/).filter((word) => /^[^@]*\w/.test(word)).length >= REMARK_WORDS;
  return comments.flatMap((comment, at) => (isRemark(comment) ? [at + 1] : []));
}

/** The anchors of those that the text output quotes. */
function shownRemarks({ thread, text }) {
  const anchors = teamRemarks(thread).map((id) => `#issuecomment-${id}`);
  return anchors.filter((anchor) => text.includes(`${anchor}\n`));
}

async function run(threads, ownersPath) {
  const github = await startGitHub();
  const world = new World();
  github.remaining.anonymous = Number.MAX_SAFE_INTEGER;
  if (ownersPath) github.files.set('golang/build/devapp/owners/table.go', readFileSync(ownersPath, 'utf8'));
  const gcr = async (...args) => (await world.folder('.').ok(...args, { env: { GITHUB_API_URL: github.url } })).stdout;
  try {
    const results = [];
    for (const thread of threads) {
      const name = `${thread.repo}#${thread.number}`;
      github.addIssue(thread.repo, thread.number, thread);
      const text = await gcr('issue', name);
      const answer = JSON.parse(await gcr('issue', name, '--json'));
      results.push({ name, thread, text, answer });
    }
    return results;
  } finally {
    world.dispose();
    await github.close();
  }
}

function share(title, results, holds) {
  const count = results.filter(holds).length;
  console.log(`${title}: ${count} of ${results.length} (${((100 * count) / (results.length || 1)).toFixed(1)}%)`);
}

function report(results) {
  const labelled = results.filter(({ thread }) => thread.expected);
  const judges = {
    'labels and state': ({ thread }) => labelsAlone(thread),
    gcr: ({ answer }) => ACTIONS[answer.verdict],
  };
  for (const [judge, actionOf] of Object.entries(judges)) {
    const isRight = (result) => actionOf(result) === ACTIONS[result.thread.expected];
    share(`${judge}, go, wait or stop`, labelled, isRight);
    share(`${judge}, wrongly agreed`, labelled, (result) => !isRight(result) && actionOf(result) === 'go');
    share(`${judge}, wrongly stopped`, labelled, (result) => !isRight(result) && actionOf(result) === 'stop');
  }
  const closed = labelled.filter(({ thread }) => thread.state === 'closed');
  const explained = closed.filter(({ answer }) => !answer.guessed);
  share('closed, with a reason given', closed, ({ answer }) => !answer.guessed);
  share('that reason is right', explained, ({ thread, answer }) => thread.expected === answer.verdict);
  const withRemarks = results.filter(({ thread }) => teamRemarks(thread).length > 0);
  share('a remark of the team is shown', withRemarks, (result) => shownRemarks(result).length > 0);
  share("and is known as a maintainer's", withRemarks, (result) =>
    shownRemarks(result).some((anchor) =>
      result.answer.remarks.some(({ url, role }) => role === 'maintainer' && url.endsWith(anchor)),
    ),
  );
  for (const { name, thread, answer } of labelled) {
    if (answer.verdict !== thread.expected && !answer.guessed)
      console.log(
        `${name}: expected ${thread.expected}, got ${answer.verdict}${answer.hint ? ` with an ${answer.hint.kind}` : ''}`,
      );
  }
}

const [path, ownersPath] = process.argv.slice(2);
if (path) {
  const lines = readFileSync(path, 'utf8')
    .split('\n')
    .filter((line) => line.trim());
  run(
    lines.map((line) => JSON.parse(line)),
    ownersPath,
  ).then(report);
} else {
  console.error('usage: npm run measure-issues -- THREADS.jsonl [OWNERS.go]');
  process.exitCode = 2;
}
