// Plays the story and, with --keep, stays for practice. However it ends, it leaves nothing behind.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { practise } from './practice.ts';
import { Stage } from './stage.ts';
import { playStory } from './story.ts';
import { openVenue, type Venue } from './venue.ts';

const USAGE = `Usage: npm run demo [-- --keep]

Play a first contribution with gcr, on a Gerrit that runs on loopback.

  --keep   afterwards, keep the server and a clone to practise in, until Ctrl-C`;

function watchForStop(): AbortSignal {
  const stop = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => stop.abort());
  // The reader has left, as `head` does.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => stop.abort());
  if (process.env.npm_lifecycle_event) {
    // npm passes a signal to its shell, which may die without passing it on.
    const parent = process.ppid;
    setInterval(() => process.ppid !== parent && stop.abort(), 200).unref();
  }
  return stop.signal;
}

async function perform(keep: boolean): Promise<number> {
  const signal = watchForStop();
  const stage = new Stage(signal);
  // Every temporary folder of the demo lands in this one.
  const scratch = mkdtempSync(join(tmpdir(), 'gcr-demo-'));
  Object.assign(process.env, { TMPDIR: scratch, TEMP: scratch });
  let venue: Venue | undefined;
  let played = false;
  try {
    venue = await openVenue(stage);
    await playStory(stage, venue);
    played = true;
    if (keep) await practise(stage, venue);
    else stage.say("That is the end. To try it yourself, run 'npm run demo -- --keep'.");
    return 0;
  } catch (error) {
    // Ctrl-C reaches the children too, and their failure can be heard before the signal is.
    await sleep(100);
    if (signal.aborted) return played ? 0 : 130;
    console.error(`\nerror: the demo did not go as told: ${error.message}`);
    return 1;
  } finally {
    await venue?.close();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    if (signal.aborted) stage.say('Stopped. The servers and the temporary folders are gone.');
  }
}

const args = process.argv.slice(2);
const stray = args.find((arg) => arg !== '--keep');
if (stray === undefined) {
  perform(args.includes('--keep')).then((status) => (process.exitCode = status));
} else if (['-h', '--help'].includes(stray)) {
  console.log(USAGE);
} else {
  console.error(`error: the demo has no option '${stray}'\n\n${USAGE}`);
  process.exitCode = 2;
}
