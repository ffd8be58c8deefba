// The commands that talk to Gerrit, against git-codereview, at several distances.
import { goFile } from './history.ts';
import { measureTimes, measureTraffic } from './measure.ts';
import { ms, table, verdict } from './report.ts';
import { editFile, trialsOf } from './stage.ts';

/** The distance that the targets are for. */
const TARGET_MS = 80;

function workOf({ gerrit, project, seed }) {
  const amendAndCheck = async (repo, tool) => {
    editFile(repo);
    await repo.run(tool, ['change', '-a', '-q']);
    if (tool === 'gcr') await repo.ok('check');
  };
  let version = 0;
  /** Each tool finds one commit that it has not seen, whichever ran before it. */
  const moveUpstream = (_repo, tool) => {
    if (tool === 'gcr') return;
    seed.commit('moving: update a constant', { 'moving/a.go': goFile('moving', ++version) });
    seed.git('push', '-q', gerrit.gitDir(project), 'HEAD:refs/heads/main');
  };
  return [
    { name: '`mail` after `check`', target: 1, command: 'mail', prepare: amendAndCheck },
    { name: '`pending`', target: 0.8, command: 'pending' },
    { name: '`sync`, nothing new', target: 0.75, command: 'sync' },
    { name: '`sync`, upstream moved', target: 1, command: 'sync', prepare: moveUpstream },
  ];
}

export async function compareAtDistances(stage, { rounds, wants, distances }) {
  const { distance } = stage;
  const row = table('Work', 'Connections', 'Trips', ...distances.map((each) => `At ${each} ms`), 'Target');
  for (const { name, target, command, prepare } of workOf(stage).filter(({ name }) => wants(name))) {
    const trials = trialsOf(stage, (tool) => [tool, command], prepare);
    const cells = [];
    let judged = '';
    for (const roundTripMs of distances) {
      const [theirs, ours] = await measureTimes(trials, rounds, { distance, roundTripMs });
      const ratio = ours.ms / theirs.ms;
      cells.push(`${ratio.toFixed(2)} of ${ms(theirs)}`);
      if (roundTripMs === TARGET_MS) judged = verdict(ratio, target);
    }
    const traffic = [await measureTraffic(trials[0], distance), await measureTraffic(trials[1], distance)];
    const both = (key) => traffic.map((each) => each[key]).join(' / ');
    row(name, both('connections'), both('roundTrips'), ...cells, judged);
  }
}
