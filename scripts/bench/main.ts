// npm run bench [-- PATH] [--rounds N] [--only TEXT] [--distances MS,MS] [--write]: see docs/performance.md.
import { availableParallelism, cpus, loadavg } from 'node:os';
import { parseArgs } from 'node:util';
import { Gerrit } from '../../test/support/gerrit.ts';
import { chooseGerrit } from '../../test/support/gerrit-install.ts';
import { startGerrit } from '../../test/support/gerrit-process.ts';
import { timeAlone } from './alone.ts';
import { compareLocally } from './local.ts';
import { compareAtDistances } from './network.ts';
import { say, writePage } from './report.ts';
import { buildStage } from './stage.ts';

function readOptions() {
  const { values, positionals } = parseArgs({
    options: {
      rounds: { type: 'string', default: '11' },
      only: { type: 'string', default: '' },
      write: { type: 'boolean', default: false },
      distances: { type: 'string', default: '0,80,200' },
    },
    allowPositionals: true,
  });
  if (!/^[1-9]\d*$/.test(values.rounds)) throw new Error('--rounds takes a number, such as 11.');
  if (!/^\d+(,\d+)*$/.test(values.distances)) throw new Error('--distances takes milliseconds, such as 0,80,200.');
  if (values.write && values.only) throw new Error('--write needs a whole run: leave out --only.');
  return {
    write: values.write,
    source: positionals[0],
    rounds: Number(values.rounds),
    distances: values.distances.split(',').map(Number),
    wants: (name) => name.includes(values.only),
  };
}

async function findGerrit() {
  const running = process.env.GCR_TEST_GERRIT;
  if (running) return { address: JSON.parse(running), stop: () => {} };
  const choice = chooseGerrit();
  if ('missing' in choice) throw new Error(`The benchmark needs ${choice.missing}.`);
  return startGerrit(choice);
}

async function main() {
  const options = readOptions();
  const machine = `${availableParallelism()} cores of ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`;
  console.error('Setting up...');
  const server = await findGerrit();
  let stage: Awaited<ReturnType<typeof buildStage>> | undefined;
  try {
    stage = await buildStage(new Gerrit(server.address), options.source);
    const versions = `Node ${process.version}, ${stage.seed.git('--version')}, Gerrit ${stage.gerrit.version}`;
    say(`Medians of ${options.rounds} on ${stage.description}.`);
    say(`${versions}; ${machine}.`);
    await compareAtDistances(stage, options);
    await compareLocally(stage, options);
    await timeAlone(stage, options);
    if (options.write) writePage();
  } finally {
    await stage?.dispose();
    await server.stop();
  }
}

main().catch((error) => {
  console.error(error.message);
  // A set-up that broke off leaves its servers listening.
  process.exit(1);
});
