import { expect, test } from 'vitest';
import { newWorld } from '../support/story.ts';

async function check(folder, ...args) {
  const { stdout, status } = await folder.gcr('check', '--offline', '--only', 'message', '--json', ...args);
  return { status, findings: JSON.parse(stdout).findings.filter(({ severity }) => severity !== 'note') };
}

test('a missing prefix fails, and is suggested from earlier commits only', async () => {
  const { upstream, repo } = newWorld().project();
  upstream.commit('quic: add streams', { 'internal/quic/a.go': '1' });
  repo.git('pull', '-q');
  const commit = repo.commit('reset the timer', { 'internal/quic/a.go': '2' });
  for (const content of '345') repo.commit('internal/quic: go on', { 'internal/quic/a.go': content });
  expect(await check(repo)).toMatchObject({
    status: 1,
    findings: [{ rule: 'message/prefix', commit, suggestion: 'quic', line: 1, column: 1, fixable: true }],
  });
});

test("git's own message file is read without its comments and diff, against the staged files", async () => {
  const { repo } = newWorld().project();
  repo.git('config', 'core.commentChar', ';');
  repo.stage({ 'html/a.go': '1' });
  const scissors = '; ------------------------ >8 ------------------------';
  repo.write({ MSG: `; Type below.\nreset the timer\n; On branch main\n${scissors}\nSigned-off-by: A <a@e.com>\n` });
  expect((await check(repo, '--message', 'MSG')).findings).toMatchObject([
    { rule: 'message/prefix', line: 2, suggestion: 'html' },
  ]);
});

test('a message gives the same findings however it is saved', async () => {
  const folder = newWorld().folder('anywhere');
  const text = 'html: Réparer le café.\n\nfixes 12\n';
  const windows = `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const results = [];
  for (const bytes of [text, windows, Buffer.from(windows, 'utf16le'), Buffer.from(windows, 'utf16le').swap16()]) {
    folder.write({ MSG: bytes });
    results.push((await check(folder, '--message', 'MSG')).findings);
  }
  const rules = ['message/subject-case', 'message/subject-period', 'message/issue-format'];
  expect(results[0].map(({ rule }) => rule)).toEqual(rules);
  expect(results).toEqual(Array(4).fill(results[0]));
});

test('a project can require a sign-off, which gcr adds only to your own commits', async () => {
  const { repo } = newWorld().project({}, 'SignOff : Required\n');
  repo.commit('Reset the timer.');
  repo.git('commit', '-q', '--allow-empty', '--author', 'Bo <bo@example.com>', '-m', 'Stop the timer');
  expect((await check(repo)).findings).toMatchObject([
    { rule: 'message/signed-off', fixable: true },
    { rule: 'message/signed-off', fixable: false },
  ]);
});

test('only pending commits must name the release branch', async () => {
  const { upstream, repo } = newWorld().project();
  upstream.git('branch', 'release-branch.go1.24');
  repo.git('fetch', '-q');
  repo.git('checkout', '-q', 'release-branch.go1.24');
  expect((await check(repo, 'HEAD')).findings).toEqual([]);
  repo.commit('html: reset the timer', { 'html/a.go': '1' });
  expect((await check(repo)).findings).toMatchObject([{ rule: 'message/branch-prefix' }]);
});

test('more commits take no more git processes', async () => {
  const { repo } = newWorld().project();
  for (let n = 0; n < 12; n++) repo.commit('no prefix', { [`p${n}/a.go`]: '1' });
  const gitCalls = async (range) => {
    const { stderr } = await repo.gcr('check', '-v', '-v', '--offline', '--only', 'message', range);
    return stderr.match(/^git /gm).length;
  };
  expect(await gitCalls('HEAD~12..HEAD')).toBe(await gitCalls('HEAD~2..HEAD'));
});
