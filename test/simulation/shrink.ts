import type { Outcome, Step } from './sequence.ts';

/** Leaves out runs of steps, then single ones, for as long as the same rule is still broken. */
export async function shrink(failed: Outcome, replay: (plan: Step[]) => Promise<Outcome>): Promise<Outcome> {
  let best = failed;
  for (const size of [4, 1]) {
    // The last step is the one that fails.
    for (let end = best.steps.length - 1; end > 0; end = Math.min(end - size, best.steps.length - 1)) {
      const outcome = await replay(best.steps.filter((_, at) => at >= end || at < end - size));
      if (outcome.failure?.rule === failed.failure?.rule) best = outcome;
    }
  }
  return best;
}
