import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** One thing to time: a command in a folder, and untimed work that comes before each run. */
export interface Trial {
  folder;
  command: string[];
  prepare?: () => unknown;
}

const WARM_UPS = 2;

async function run({ folder, command, prepare }: Trial, prefix = [], env = {}) {
  await prepare?.();
  const [program, ...args] = [...prefix, ...command];
  const start = performance.now();
  const result = await folder.run(program, args, { env });
  if (result.status !== 0) throw new Error(`${command.join(' ')} failed:\n${result.all}`);
  return { ...result, ms: performance.now() - start };
}

export function buildPeakTool(world) {
  const path = join(world.dir, 'peak');
  execFileSync('go', ['build', '-o', path, join(__dirname, 'peak.go')]);
  return path;
}

/** git writes one trace file for each of its processes, those that hooks and git itself start included. */
async function countGitProcesses(trial: Trial) {
  const traces = mkdtempSync(join(trial.folder.world.dir, 'trace-'));
  await run(trial, [], { GIT_TRACE2: traces });
  return readdirSync(traces).length;
}

/** Runs the trials in turn, round after round, so that a busy moment costs each the same. */
export async function measure(trials: Trial[], rounds, peakTool) {
  const times = trials.map(() => []);
  for (let round = -WARM_UPS; round < rounds; round++) {
    for (const [at, trial] of trials.entries()) {
      const { ms } = await run(trial);
      if (round >= 0) times[at].push(ms);
    }
  }
  const results = [];
  for (const [at, trial] of trials.entries()) {
    const ms = times[at].sort((a, b) => a - b)[rounds >> 1];
    const megabytes = Number((await run(trial, [peakTool])).stdout) / 1024;
    results.push({ ms, megabytes, processes: await countGitProcesses(trial) });
  }
  return results;
}
