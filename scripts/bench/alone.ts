// Work that git-codereview has no counterpart of, or would take too long over.
import { addBranches, goFile, HEADER } from './history.ts';
import { measureFootprint, measureTimes } from './measure.ts';
import { ms, table } from './report.ts';
import { editFile, MESSAGE } from './stage.ts';

const BENCHMARK_FILE = `${HEADER}
package work

import "testing"

func BenchmarkStep(b *testing.B) {
	for i := 0; i < b.N; i++ {
		aStep1(i)
	}
}
`;

/** Thirty patch sets, with 500 comments spread over them. */
async function addLongReview({ gerrit, project }, repo) {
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

export async function timeAlone(stage, { rounds, wants }) {
  const { repo } = stage.sides[1];
  const row = table('Work', 'gcr', 'Over bare Node', 'git processes', 'Peak MB');
  repo.write({ '.git/empty.js': '' });
  const time = async (name, args, setUp?) => {
    if (!wants(name)) return;
    await setUp?.();
    const trial = { folder: repo, command: ['gcr', ...args] };
    const [node, ours] = await measureTimes([{ folder: repo, command: ['node', '.git/empty.js'] }, trial], rounds);
    const { processes, megabytes } = await measureFootprint(trial);
    row(name, ms(ours), `+${(ours.ms - node.ms).toFixed(0)} ms`, processes, megabytes);
  };
  await time('`help`', ['help']);
  await time('`branchpoint`', ['branchpoint']);
  await time('`check --offline`, five files with a benchmark', ['check', '--offline'], async () => {
    for (const name of 'bcd') editFile(repo, name);
    repo.write({ 'work/a_test.go': BENCHMARK_FILE });
    repo.git('add', 'work');
    await repo.ok('change', '-q');
  });
  await time('`pending -l`, 500 branches of 3', ['pending', '-l'], () => addBranches(repo, stage.user, 50, 450));
  await time('`comments`, 500 over 30 patch sets, on loopback', ['comments'], () => addLongReview(stage, repo));
}
