// Measures `gcr issue` on labelled threads: serves them as GitHub would, and runs the built CLI on each.
// Usage: npm run build && npm run measure-issues -- THREADS.jsonl. docs/issues.md gives the format.
import { readFileSync } from 'node:fs';
import { GOPHERBOT, MAINTAINER, OUTSIDER, REPORTER, startGitHub } from '../test/support/github-server.ts';
import { World } from '../test/support/world.ts';

const PEOPLE = { maintainer: MAINTAINER, reporter: REPORTER, other: OUTSIDER, bot: GOPHERBOT };
const OPENING = '(opening post) ';
const ACTIONS = { agreed: 'go', undecided: 'wait', declined: 'stop', duplicate: 'stop', 'already-fixed': 'stop' };

function specOf({ title, state, state_reason, labels, comments }) {
  const posts = comments.map(({ who, gist }) => ({ by: PEOPLE[who], body: gist }));
  const opening = posts[0]?.body.startsWith(OPENING) ? posts.shift() : { by: REPORTER, body: `${OPENING}${title}` };
  const body = opening.body.slice(OPENING.length);
  return { title, state, stateReason: state_reason, labels, by: opening.by, body, comments: posts };
}

async function answersFor(threads) {
  const github = await startGitHub();
  const world = new World();
  const env = { GITHUB_API_URL: github.url };
  github.remaining.anonymous = Number.MAX_SAFE_INTEGER;
  try {
    const results = [];
    for (const [index, thread] of threads.entries()) {
      github.addIssue(thread.repo, index + 1, specOf(thread));
      const { stdout } = await world.folder('.').ok('issue', `${thread.repo}#${index + 1}`, '--json', { env });
      results.push({ thread, answer: JSON.parse(stdout) });
    }
    return results;
  } finally {
    world.dispose();
    await github.close();
  }
}

function share(title, results, holds) {
  const count = results.filter(({ thread, answer }) => holds(thread, answer)).length;
  console.log(`${title}: ${count} of ${results.length} (${((100 * count) / (results.length || 1)).toFixed(1)}%)`);
}

async function main(path) {
  const lines = readFileSync(path, 'utf8').split('\n');
  const results = await answersFor(lines.filter((line) => line.trim()).map((line) => JSON.parse(line)));
  for (const { thread, answer } of results.filter(({ thread, answer }) => thread.expected !== answer.verdict)) {
    console.log(`${thread.source}: expected ${thread.expected}, got ${answer.verdict}: ${answer.evidence[0].text}`);
  }
  const notAgreed = results.filter(({ thread }) => thread.expected !== 'agreed');
  share('exact verdict', results, ({ expected }, { verdict }) => expected === verdict);
  share('go, wait or stop', results, ({ expected }, { verdict }) => ACTIONS[expected] === ACTIONS[verdict]);
  share('wrongly called agreed', notAgreed, (_, { verdict }) => verdict === 'agreed');
}

if (process.argv[2]) main(process.argv[2]);
else {
  console.error('usage: npm run measure-issues -- THREADS.jsonl');
  process.exitCode = 2;
}
