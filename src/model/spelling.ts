import { distance } from 'fastest-levenshtein';

/** The candidate that `typed` is most likely a slip for, if any is near enough. */
export function nearest(typed: string, candidates: readonly string[]): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(typed.length / 4)) + 1;
  for (const candidate of candidates) {
    const apart = distance(typed.toLowerCase().slice(0, 200), candidate.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}
