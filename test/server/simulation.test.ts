// A short run of the simulation; docs/simulation.md has the long one.
import { expect, onTestFinished } from 'vitest';
import { optionsFor } from '../simulation/options.ts';
import { describe, play } from '../simulation/sequence.ts';
import { Venue } from '../simulation/venue.ts';
import { gerrit, test } from '../support/server-story.ts';
import { GCR } from '../support/world.ts';

async function openVenue() {
  const venue = await Venue.open(gerrit);
  onTestFinished(() => venue.world.dispose());
  return venue;
}

async function expectToPass(seeds: number[], ordinary: boolean) {
  const venue = await openVenue();
  const options = await optionsFor(venue, GCR, ordinary);
  for (const seed of seeds) {
    const outcome = await play(venue, options, seed);
    expect(outcome.failure, describe(outcome)).toBeUndefined();
    expect(outcome.tally['gcr mail']).toBeGreaterThan(0);
  }
}

test('no work is lost in random sequences', () => expectToPass([1, 2, 3, 4], false));

test('an ordinary day meets no question, warning or refusal', () => expectToPass([1, 2], true));

test('the oracle notices a gcr that amends the wrong commit', async () => {
  const venue = await openVenue();
  venue.world.folder('.').write({
    'careless.js': `const at = process.argv.indexOf('--into');
if (at > 0) process.argv[at + 1] = 'HEAD';
require(${JSON.stringify(GCR)});
`,
  });
  const options = await optionsFor(venue, `${venue.world.dir}/careless.js`, true);
  const plan = ['commit', 'stack', 'stack', 'amend', 'amend', 'amend'].map((action, at) => ({
    number: at + 1,
    action,
  }));
  const outcome = await play(venue, options, 1, plan);
  expect(outcome.failure?.rule, describe(outcome)).toBe('misplacedEdit');
});
