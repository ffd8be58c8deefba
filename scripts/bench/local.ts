// The commands that need no server, against git-codereview.
import { measureFootprint, measureTimes } from './measure.ts';
import { ms, table, verdict } from './report.ts';
import { addFiftyBranches, editFile, trialsOf } from './stage.ts';

export async function compareLocally(stage, { rounds, wants }) {
  const row = table('Work', 'git-codereview', 'gcr', 'Ratio', 'Target', 'git processes', 'Peak MB');
  const compare = async (name, target, command, prepare?) => {
    if (!wants(name)) return;
    const trials = trialsOf(stage, command, prepare);
    const [theirs, ours] = await measureTimes(trials, rounds);
    const footprints = [await measureFootprint(trials[0]), await measureFootprint(trials[1])];
    const ratio = ours.ms / theirs.ms;
    const both = (key) => footprints.map((footprint) => footprint[key]).join(' / ');
    row(name, ms(theirs), ms(ours), ratio.toFixed(2), verdict(ratio, target), both('processes'), both('megabytes'));
  };
  const edit = (repo) => editFile(repo);
  await compare('`change -a -q`, one Go file', 0.65, (tool) => [tool, 'change', '-a', '-q'], edit);
  await compare(
    '`git commit --amend` through the hooks',
    1.2,
    () => ['git', 'commit', '-qa', '--amend', '--no-edit'],
    edit,
  );
  await compare('`pending -l`, one branch', 1.6, (tool) => [tool, 'pending', '-l']);
  addFiftyBranches(stage);
  await compare('`pending -l`, 50 branches of 3', 0.2, (tool) => [tool, 'pending', '-l']);
}
