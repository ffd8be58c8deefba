import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** One thing to time: a command in a folder, and untimed work that comes before each run. */
export interface Trial {
  folder;
  command: string[];
  prepare?: () => unknown;
}

const WARM_UPS = 2;
/** So far away that work on this machine cannot put side-by-side requests one after the other. */
const COUNTING_MS = 500;

async function run({ folder, command, prepare }: Trial, { prefix = [], env = {}, distance, roundTripMs } = {}) {
  await prepare?.();
  const [program, ...args] = [...prefix, ...command];
  distance?.resetTraffic();
  if (distance) distance.roundTripMs = roundTripMs;
  const start = performance.now();
  const result = await folder.run(program, args, { env });
  const ms = performance.now() - start;
  if (distance) distance.roundTripMs = 0;
  // A command that gave up on the server has done less than its work.
  if (result.status !== 0 || /could not/.test(result.stderr)) {
    throw new Error(`${command.join(' ')} failed:\n${result.all}`);
  }
  return { ...result, ms };
}

/** Medians. The trials run in turn, round after round, so that a busy moment costs each the same. */
export async function measureTimes(trials: Trial[], rounds, options?) {
  const times = trials.map(() => []);
  for (let round = -WARM_UPS; round < rounds; round++) {
    for (const [at, trial] of trials.entries()) {
      const { ms } = await run(trial, round < 0 ? {} : options);
      if (round >= 0) times[at].push(ms);
    }
  }
  return times.map((all) => ({ ms: all.sort((a, b) => a - b)[rounds >> 1] }));
}

export async function measureTraffic(trial: Trial, distance) {
  await run(trial, { distance, roundTripMs: COUNTING_MS });
  return { ...distance.traffic };
}

/** git writes one trace file for each of its processes, those that hooks and git itself start included. */
export async function measureFootprint(trial: Trial) {
  const { dir } = trial.folder.world;
  const peakTool = join(dir, 'peak');
  if (!existsSync(peakTool)) execFileSync('go', ['build', '-o', peakTool, join(__dirname, 'peak.go')]);
  const { stdout } = await run(trial, { prefix: [peakTool] });
  const traces = mkdtempSync(join(dir, 'trace-'));
  await run(trial, { env: { GIT_TRACE2: traces } });
  return { megabytes: Math.round(Number(stdout) / 1024), processes: readdirSync(traces).length };
}
