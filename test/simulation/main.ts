// npm run simulate: see docs/simulation.md.
import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Command } from 'commander';
import { Gerrit } from '../support/gerrit.ts';
import { chooseGerrit } from '../support/gerrit-install.ts';
import { startGerrit } from '../support/gerrit-process.ts';
import { GCR } from '../support/world.ts';
import { textOf } from './observe/refs.ts';
import { optionsFor } from './options.ts';
import { describe, play } from './sequence.ts';
import { shrink } from './shrink.ts';
import { Venue } from './venue.ts';

const flags = new Command('npm run simulate --')
  .option('--seeds <list>', 'seeds and ranges, such as 7,20-29', '1-1000')
  .option('--ordinary', 'play ordinary days, on which a question, warning or refusal is a failure')
  .option('--minutes <n>', 'start no sequence after this long', Number, Infinity)
  .option('--jobs <n>', 'play this many sequences at once', Number, availableParallelism())
  .option('--out <folder>', 'keep results here, and skip the seeds that it already has')
  .option('--shrink', 'cut each failure down to the steps that it needs')
  .option('--show', 'print every transcript')
  .option('--gcr <path>', 'the gcr under test', GCR)
  .option('--ignore <rules>', 'only note violations of these rules, to see past a known fault', '')
  .parse()
  .opts();

function seedsIn(list: string) {
  return list.split(',').flatMap((part) => {
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
    if (!first) throw new Error(`'${part}' is neither a seed nor a range`);
    return Array.from({ length: Number(last) - Number(first) + 1 }, (_, at) => Number(first) + at);
  });
}

async function findGerrit() {
  if (process.env.GCR_TEST_GERRIT) return { address: JSON.parse(process.env.GCR_TEST_GERRIT), stop() {} };
  const choice = chooseGerrit();
  if ('missing' in choice) throw new Error(`Gerrit needs ${choice.missing}`);
  return startGerrit(choice);
}

function summarize(results) {
  const tally: Record<string, number> = {};
  for (const [what, count] of results.flatMap((result) => Object.entries(result.tally)))
    tally[what] = (tally[what] ?? 0) + count;
  for (const [what, count] of Object.entries(tally).sort()) console.log(`${String(count).padStart(7)}  ${what}`);
  const failed = results.filter(({ failure }) => failure);
  console.log(`${results.length - failed.length} of ${results.length} sequences passed.`);
  if (failed.length > 0) process.exitCode = 1;
}

async function simulate(venue: Venue, out: string) {
  const options = await optionsFor(venue, resolve(flags.gcr), Boolean(flags.ordinary), flags.ignore.split(','));
  const mode = flags.ordinary ? 'ordinary' : 'eventful';
  const log = join(out, `${mode}.jsonl`);
  const recorded = () => (textOf(log).match(/.+/g) ?? []).map((line) => JSON.parse(line));
  const done = new Set(recorded().map(({ seed }) => seed));
  const waiting = seedsIn(flags.seeds).filter((seed) => !done.has(seed));
  const deadline = Date.now() + flags.minutes * 60_000;

  const playAndRecord = async (seed: number) => {
    const outcome = await play(venue, options, seed);
    const { failure, tally } = outcome;
    const shown = failure && flags.shrink ? await shrink(outcome, (plan) => play(venue, options, seed, plan)) : outcome;
    appendFileSync(log, `${JSON.stringify({ seed, failure, tally })}\n`);
    if (failure || flags.ignore) writeFileSync(join(out, `${mode}-${seed}.txt`), describe(shown));
    if (flags.show) console.log(describe(shown));
    else if (failure) console.log(`seed ${seed}, step ${outcome.steps.length}: ${failure.rule}: ${failure.message}`);
  };
  const work = async () => {
    while (waiting.length > 0 && Date.now() < deadline) await playAndRecord(waiting.shift()!);
  };
  await Promise.all(Array.from({ length: flags.jobs }, work));
  summarize(recorded());
}

async function main() {
  const out = flags.out ?? join(tmpdir(), `gcr-simulation-${Date.now()}`);
  mkdirSync(out, { recursive: true });
  console.log(`Results and the transcripts of failures go to ${out}`);
  const { address, stop } = await findGerrit();
  try {
    const venue = await Venue.open(new Gerrit(address));
    await simulate(venue, out).finally(() => venue.world.dispose());
  } finally {
    await stop();
  }
}

main();
