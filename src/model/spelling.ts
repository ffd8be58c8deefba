import { distance } from 'fastest-levenshtein';

/** The candidate that `typed` is most likely a typo for, if any is within `mostEdits`. */
export function nearest(
  typed: string,
  candidates: readonly string[],
  mostEdits = Math.max(2, Math.floor(typed.length / 4)),
): string | undefined {
  let best: string | undefined;
  let bestDistance = mostEdits + 1;
  for (const candidate of candidates) {
    const apart = distance(typed.toLowerCase().slice(0, 200), candidate.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}
