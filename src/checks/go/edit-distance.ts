import { distance } from 'fastest-levenshtein';

export function isTransposition(typed: string, meant: string): boolean {
  const at = [...meant].findIndex((char, index) => char !== typed[index]);
  return at >= 0 && typed === meant.slice(0, at) + meant.charAt(at + 1) + meant.charAt(at) + meant.slice(at + 2);
}

/** Edit distance, in which one swap of neighbours is a single slip. */
export function editDistance(typed: string, meant: string): number {
  return isTransposition(typed, meant) ? 1 : distance(typed.slice(0, 100), meant);
}
