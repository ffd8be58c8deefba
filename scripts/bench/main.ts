// npm run bench [-- PATH] [--rounds N] [--only TEXT]: times gcr against git-codereview. See docs/performance.md.
import { availableParallelism, cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { Gerrit } from '../../test/support/gerrit.ts';
import { chooseGerrit } from '../../test/support/gerrit-install.ts';
import { startGerrit } from '../../test/support/gerrit-process.ts';
import { startGitHub } from '../../test/support/github-server.ts';
import { addBranches, goFile } from './history.ts';
import { buildPeakTool, measure } from './measure.ts';
import { buildStage } from './stage.ts';

const options = { rounds: { type: 'string', default: '15' }, only: { type: 'string', default: '' } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const MESSAGE = 'work: add the steps\n\nThe package needs them to add its constants.\n\nFixes golang/go#4242';

const row = (...cells) => console.log(`| ${cells.join(' | ')} |`);
const ms = (result) => `${result.ms.toFixed(0)} ms`;
const verdict = (value, target, unit = '') => `${target}${unit}${value <= target ? '' : ' (missed)'}`;
let version = 0;
const touch = (repo, name = 'a') => repo.write({ [`work/${name}.go`]: goFile('work', ++version) });

async function compareTools(stage, time) {
  const compare = async (name, target, command, prepare?) => {
    const trials = stage.sides.map(({ tool, repo }) => ({
      folder: repo,
      command: command(tool),
      prepare: prepare && (() => prepare(repo, tool)),
    }));
    const [theirs, ours] = await time(name, trials);
    if (!ours) return;
    const ratio = ours.ms / theirs.ms;
    row(
      name,
      ms(theirs),
      ms(ours),
      ratio.toFixed(2),
      verdict(ratio, target),
      `${theirs.processes} / ${ours.processes}`,
      `${theirs.megabytes.toFixed(0)} / ${ours.megabytes.toFixed(0)}`,
    );
  };
  const amend = (repo, tool) => {
    touch(repo);
    return repo.run(tool, ['change', '-a', '-q']);
  };
  for (const { tool, repo } of stage.sides) {
    touch(repo);
    repo.git('add', 'work');
    await repo.run(tool, ['change', '-m', MESSAGE]);
    await repo.run(tool, ['mail']);
  }
  row('Work', 'git-codereview', 'gcr', 'Ratio', 'Target', 'git processes', 'Peak MB');
  row(...Array(7).fill('---'));
  await compare(
    '`change -a -q`, one Go file',
    0.6,
    (tool) => [tool, 'change', '-a', '-q'],
    (repo) => touch(repo),
  );
  await compare('`sync`, nothing new', 0.9, (tool) => [tool, 'sync']);
  await compare(
    '`git commit --amend` through the hooks',
    1,
    () => ['git', 'commit', '-q', '-a', '--amend', '--no-edit'],
    (repo) => touch(repo),
  );
  await compare('`pending -l`, one branch', 1.3, (tool) => [tool, 'pending', '-l']);
  await compare('`mail`, a new patch set', 1.3, (tool) => [tool, 'mail'], amend);

  const [{ repo: first }, { repo: second }] = stage.sides;
  const names = addBranches(first, stage.user, 0, 50);
  second.git('fetch', '-q', first.path, 'refs/heads/topic*:refs/heads/topic*');
  for (const name of names) second.git('branch', '-q', '--set-upstream-to=origin/main', name);
  await compare('`pending -l`, 50 branches of 3', 0.2, (tool) => [tool, 'pending', '-l']);
  const withGerrit = '`pending` with Gerrit, 50 branches';
  if (withGerrit.includes(values.only))
    for (const name of names) await first.run('git', ['push', '-q', 'origin', `${name}:refs/for/main`]);
  await compare(withGerrit, 0.3, (tool) => [tool, 'pending']);
}

/** Thirty patch sets, with 500 comments spread over them. */
async function addLongReview(gerrit, { project }, repo) {
  await repo.ok('change', 'long-review');
  for (let patchSet = 1; patchSet <= 30; patchSet++) {
    repo.stage({ 'work/long.go': `${'// More.\n'.repeat(patchSet)}\n${goFile('work', patchSet)}` });
    await repo.ok('change', '-m', MESSAGE);
    await repo.ok('mail', '--no-verify');
    const comments = Array.from({ length: patchSet <= 20 ? 17 : 16 }, (_, at) => ({
      line: 35 + at,
      message: `Remark ${at}.`,
      unresolved: true,
    }));
    await gerrit.review({ _number: `${project}~main~${repo.changeId()}` }, { comments: { 'work/long.go': comments } });
  }
}

async function timeAlone(gerrit, stage, time) {
  const { repo } = stage.sides[1];
  repo.write({ '.git/empty.js': '' });
  const alone = async (name, allowance, ...args) => {
    const [node, ours] = await time(
      name,
      [
        ['node', '.git/empty.js'],
        ['gcr', ...args],
      ].map((command) => ({ folder: repo, command })),
    );
    if (!ours) return;
    const extra = ours.ms - node.ms;
    row(
      name,
      ms(ours),
      `+${extra.toFixed(0)} ms`,
      allowance ? verdict(extra, allowance, ' ms') : '',
      ours.processes,
      ours.megabytes.toFixed(0),
    );
  };
  console.log();
  row('Work', 'gcr', 'Above an empty Node script', 'Target', 'git processes', 'Peak MB');
  row(...Array(6).fill('---'));
  await alone('`help`', 25, 'help');
  await alone('`branchpoint`', 25, 'branchpoint');
  for (const name of 'bcd') touch(repo, name);
  repo.write({
    'work/a_test.go':
      'package work\n\nimport "testing"\n\nfunc BenchmarkStep(b *testing.B) {\n\tfor i := 0; i < b.N; i++ {\n\t\tstep1(i)\n\t}\n}\n',
  });
  repo.git('add', 'work');
  await repo.ok('change', '-q');
  await alone('`check --offline`, five files with a benchmark', 150, 'check', '--offline');
  addBranches(repo, stage.user, 50, 450);
  await alone('`pending -l`, 500 branches of 3', 0, 'pending', '-l');
  await alone('`pending` with Gerrit, 500 branches', 0, 'pending');
  const long = '`comments`, 500 over 30 patch sets';
  if (long.includes(values.only)) await addLongReview(gerrit, stage, repo);
  await alone(long, 0, 'comments');
}

async function main() {
  const running = process.env.GCR_TEST_GERRIT;
  const choice = running ? undefined : chooseGerrit();
  if (choice && 'missing' in choice) throw new Error(`The benchmark needs ${choice.missing}.`);
  console.error('Setting up...');
  const server = running ? { address: JSON.parse(running), stop: () => {} } : await startGerrit(choice);
  const gerrit = new Gerrit(server.address);
  const [stage, github] = await Promise.all([buildStage(gerrit, positionals[0]), startGitHub()]);
  try {
    github.addIssue('golang/go', 4242, { labels: ['NeedsFix'] });
    stage.world.env.GITHUB_API_URL = github.url;
    const peakTool = buildPeakTool(stage.world);
    const time = (name, trials) => (name.includes(values.only) ? measure(trials, Number(values.rounds), peakTool) : []);
    const machine = `${availableParallelism()} cores of ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`;
    console.log(
      `Medians of ${values.rounds}. Node ${process.version}, ${stage.sides[0].repo.git('--version')}, Gerrit ${gerrit.version}; ${machine}.\n`,
    );
    await compareTools(stage, time);
    await timeAlone(gerrit, stage, time);
  } finally {
    stage.dispose();
    await github.close();
    await server.stop();
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
