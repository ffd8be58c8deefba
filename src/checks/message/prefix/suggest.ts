import { type Footprint, footprintOf, ROOT_PACKAGE } from './footprint.ts';
import type { Precedent } from './history.ts';
import { isChangeKind, isWellFormed, namesAny, namesIn, parentFolder } from './names.ts';

/** A vote counts half as much for every so many commits of age. */
const HALF_LIFE = 100;
/** The votes that the plain name has before history speaks. */
const HEAD_START = 0.5;
/** What a commit in a neighbouring folder counts, beside one in the same folder. */
const NEIGHBOUR = 0.1;

export function usesPrefixes(history: readonly Precedent[]): boolean {
  return history.filter(({ prefix }) => prefix && !isChangeKind(prefix)).length * 2 > history.length;
}

/** From 0, for commits with no folder in common, to 1. */
export function overlap(a: Footprint, b: Footprint): number {
  const [small, large] = a.folders.size < b.folders.size ? [a, b] : [b, a];
  let shared = 0;
  for (const [folder, share] of small.folders) shared += Math.min(share, large.folders.get(folder) ?? 0);
  return shared;
}

function sharedFiles(a: Footprint, b: Footprint): number {
  const [small, large] = a.paths.size < b.paths.size ? [a, b] : [b, a];
  let shared = 0;
  for (const path of small.paths) if (large.paths.has(path)) shared++;
  return shared / (a.paths.size + b.paths.size - shared);
}

function likeness(ours: Footprint, theirs: Footprint): number {
  const shared = overlap(ours, theirs);
  if (shared > 0) return shared ** 4 * (1 + 3 * sharedFiles(ours, theirs));
  const parent = parentFolder(ours.plainName);
  return parent && parent === parentFolder(theirs.plainName) ? NEIGHBOUR : 0;
}

/**
 * The prefix for a commit that touches `paths`. Earlier commits (oldest first) vote for the prefix that they had,
 * the more strongly the more alike and recent they are.
 */
export function choosePrefix(
  paths: readonly string[],
  history: readonly Precedent[],
  repoName?: string,
): string | undefined {
  if (paths.length === 0) return undefined;
  const ours = footprintOf(paths);
  const rootName = repoName && isWellFormed(repoName) && !isChangeKind(repoName) ? repoName : 'all';
  const plainName = ours.plainName === ROOT_PACKAGE ? rootName : ours.plainName;
  // A sweep across the tree resembles many commits a little, and their votes would add up.
  const votes = new Map([[plainName, HEAD_START * (plainName === 'all' ? ours.folders.size : 1)]]);
  history.forEach(({ prefix, footprint }, at) => {
    if (!prefix) return;
    const theirs = footprint();
    const weight = likeness(ours, theirs);
    if (weight === 0) return;
    // A neighbour that went by its own folder's name speaks for the habit, not for that name.
    const choice = prefix === theirs.plainName && overlap(ours, theirs) === 0 ? plainName : prefix;
    votes.set(choice, (votes.get(choice) ?? 0) + weight * 0.5 ** ((history.length - at) / HALF_LIFE));
  });
  const fits = (prefix: string): boolean =>
    prefix === plainName ||
    (prefix === 'all' && (ours.folders.size > 1 || !paths.some((path) => path.includes('/')))) ||
    namesIn(prefix).every((name) => namesAny(name, paths));
  return [...votes].sort(([, a], [, b]) => b - a).find(([prefix]) => fits(prefix))?.[0];
}
